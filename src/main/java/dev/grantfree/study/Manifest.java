package dev.grantfree.study;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.grantfree.core.BadInputException;
import dev.grantfree.io.OutputFiles;
import dev.grantfree.io.TextFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * A folder's {@code study.json}: the settings that its results came from, kept whole so that a
 * change can be named.
 *
 * @param digest of the settings as stored; it marks the units that belong to the folder
 * @param oldBuild what made the units that name no build themselves; empty after release 0.1.0
 */
record Manifest(Path folder, SortedMap<String, String> settings, String digest, String oldBuild) {
  static final String FILE = "study.json";
  static final int FORMAT = 1;

  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int CHANGES_SHOWN = 5;
  private static final String ABSENT = "not set";

  static void write(Path folder, Map<String, String> settings) {
    ObjectNode stored = JSON.createObjectNode().put("format", FORMAT);
    stored.set("settings", JSON.valueToTree(new TreeMap<>(settings)));
    OutputFiles.write(folder.resolve(FILE), stored.toPrettyString() + "\n");
  }

  static Manifest read(Path folder) {
    Path file = folder.resolve(FILE);
    String damaged = file + " is damaged; name another folder with --out, or delete this one";
    JsonNode stored;
    try {
      stored = JSON.readTree(TextFiles.read(file));
    } catch (IOException e) {
      throw new BadInputException(damaged, e);
    }
    int format = stored.path("format").asInt();
    if (format > FORMAT) {
      throw new BadInputException(
          file + " has format " + format + ", from a later grantfree; this one reads " + FORMAT);
    }
    if (format < FORMAT || !stored.path("settings").isObject()) {
      throw new BadInputException(damaged);
    }
    SortedMap<String, String> settings = new TreeMap<>();
    stored
        .get("settings")
        .properties()
        .forEach(e -> settings.put(e.getKey(), e.getValue().asText()));
    String digest = DigestUtils.sha256Hex(JSON.valueToTree(settings).toString());
    return new Manifest(folder, settings, digest, EarlierReleases.removeBuild(settings));
  }

  boolean ofFirstRelease() {
    return !oldBuild.isEmpty();
  }

  /** A setting that only one side lists, as one added by a later release, is at its default. */
  void requireSame(Map<String, String> wanted, Map<String, String> defaults) {
    Set<String> keys = new TreeSet<>(settings.keySet());
    keys.addAll(wanted.keySet());
    List<String> changes = new ArrayList<>();
    for (String key : keys) {
      String was = settings.getOrDefault(key, defaults.getOrDefault(key, ABSENT));
      String is = wanted.getOrDefault(key, defaults.getOrDefault(key, ABSENT));
      if (!was.equals(is)) {
        changes.add("  " + key + " was " + was + ", is " + is);
      }
    }
    if (!changes.isEmpty()) {
      int hidden = Math.max(changes.size() - CHANGES_SHOWN, 0);
      throw new BadInputException(
          folder
              + " holds results from other settings:\n"
              + String.join("\n", changes.subList(0, changes.size() - hidden))
              + (hidden > 0 ? "\n  and " + hidden + " more" : "")
              + "\nName another folder with --out, or delete this one to start again.");
    }
  }
}
