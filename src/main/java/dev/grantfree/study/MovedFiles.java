package dev.grantfree.study;

import java.io.File;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Matches the files that a study names with those that its folder names. Settings hold absolute
 * paths, which change when a study moves. A file's content is checked elsewhere.
 */
final class MovedFiles {
  private static final String ALGORITHM = "receiver.algorithm";
  private static final String CHANNEL = "cell.channel";
  private static final String INTERPRETER = "receiver.script.interpreter";
  private static final List<String> KEYS =
      List.of(
          "cell.pilot-file",
          "traffic.trace.file",
          "receiver.model",
          "cell.channel-file",
          CHANNEL,
          ALGORITHM);

  private MovedFiles() {}

  /** For each file of {@code wanted} that has kept its name but not its place, its stored path. */
  static Map<String, String> between(Map<String, String> wanted, Map<String, String> stored) {
    Map<String, String> moves = new TreeMap<>();
    KEYS.forEach(key -> moves.putAll(pairs(wanted.get(key), stored.get(key))));
    // An interpreter has no digest, so it must have moved along with a script.
    Map<String, String> scripts = pairs(wanted.get(ALGORITHM), stored.get(ALGORITHM));
    scripts.putAll(pairs(wanted.get(CHANNEL), stored.get(CHANNEL)));
    pairs(wanted.get(INTERPRETER), stored.get(INTERPRETER))
        .forEach(
            (now, then) -> {
              if (scripts.entrySet().stream()
                  .anyMatch(
                      script -> way(script.getKey(), now).equals(way(script.getValue(), then)))) {
                moves.put(now, then);
              }
            });
    return moves;
  }

  /** The settings with every moved file under its stored path, in keys too. */
  static SortedMap<String, String> asStored(
      Map<String, String> settings, Map<String, String> moves) {
    // Of two paths that start alike, the longer must be tried first.
    String[] now = moves.keySet().stream().sorted(Comparator.reverseOrder()).toArray(String[]::new);
    String[] then = Stream.of(now).map(moves::get).toArray(String[]::new);
    SortedMap<String, String> stored = new TreeMap<>();
    settings.forEach(
        (key, value) ->
            stored.put(
                StringUtils.replaceEach(key, now, then),
                StringUtils.replaceEach(value, now, then)));
    return stored;
  }

  /** A setting lists the values that it takes in the study, and a path may end in ":NAME". */
  private static Map<String, String> pairs(@Nullable String wanted, @Nullable String stored) {
    String[] now = StringUtils.splitByWholeSeparator(String.valueOf(wanted), " | ");
    String[] then = StringUtils.splitByWholeSeparator(String.valueOf(stored), " | ");
    Map<String, String> pairs = new TreeMap<>();
    for (int i = 0; i < Math.min(now.length, then.length); i++) {
      if (!now[i].equals(then[i])
          && new File(now[i]).isAbsolute()
          && FilenameUtils.getName(now[i]).equals(FilenameUtils.getName(then[i]))) {
        pairs.put(now[i].replaceFirst(":[\\w.]+$", ""), then[i].replaceFirst(":[\\w.]+$", ""));
      }
    }
    return pairs;
  }

  /** What is left of both paths after their common start. */
  private static List<String> way(String from, String to) {
    int common = StringUtils.getCommonPrefix(from, to).length();
    return List.of(from.substring(common), to.substring(common));
  }
}
