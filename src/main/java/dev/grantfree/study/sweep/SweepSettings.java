package dev.grantfree.study.sweep;

import com.typesafe.config.Config;
import dev.grantfree.core.Names;
import dev.grantfree.io.FileErrors;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * Lists what a sweep's results depend on. Title, figures, timing and threads are not part of it.
 */
final class SweepSettings {
  private static final int DIGEST_BYTES = 8;
  private static final Set<String> SIGNED_IN_TRIALS =
      Set.of("receiver.algorithm", "cell.channel", "cell.channel-file");

  private SweepSettings() {}

  static Map<String, String> of(SweepPlan plan, Config file) {
    Map<String, String> settings = new LinkedHashMap<>();
    settings.put("study.mode", Names.of(plan.mode()));
    settings.put("study.replications", Integer.toString(plan.replications()));
    settings.put(
        "study.stop-at-errors",
        plan.stopAtErrors() == 0 ? "off" : Integer.toString(plan.stopAtErrors()));
    // Folders from before this setting do not list it.
    if (plan.rareMisses()) {
      settings.put("study." + RareMisses.KEY, "on");
    }
    if (plan.mode() == Mode.CELL) {
      settings.put("study.warm-up", "auto");
      settings.putAll(FlatSettings.of(file.withOnlyPath("study.warm-up")));
    }
    settings.putAll(FlatSettings.of(file.withOnlyPath("study.capacity")));
    settings.putAll(FlatSettings.of(file.withOnlyPath("study.grid")));
    settings.putAll(FlatSettings.of(file.withOnlyPath("study.variants")));
    Map<String, Set<String>> values = new LinkedHashMap<>();
    Set<Path> inputs = new LinkedHashSet<>();
    for (Point point : plan.points()) {
      FlatSettings.of(point.workload().settings())
          .forEach(
              (key, value) -> values.computeIfAbsent(key, k -> new LinkedHashSet<>()).add(value));
      // A changed script or channel file does not make another study: only its own trials run
      // again.
      point.workload().inputFiles().entrySet().stream()
          .filter(input -> !SIGNED_IN_TRIALS.contains(input.getKey()))
          .forEach(input -> inputs.add(input.getValue()));
    }
    values.keySet().removeIf(key -> !plan.mode().reads(key));
    plan.capacity().ifPresent(capacity -> values.remove(capacity.key()));
    values.forEach((key, taken) -> settings.put(key, String.join(" | ", taken)));
    inputs.forEach(input -> settings.put("the content of " + input, digest(input)));
    return settings;
  }

  /** Of a file, or of all files in a folder. */
  private static String digest(Path input) {
    MessageDigest digest = DigestUtils.getSha256Digest();
    try (Stream<Path> files = Files.walk(input, FileVisitOption.FOLLOW_LINKS)) {
      for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
        DigestUtils.updateDigest(digest, file.toFile());
      }
    } catch (IOException e) {
      throw FileErrors.reading(input, e);
    }
    return HexFormat.of().formatHex(digest.digest(), 0, DIGEST_BYTES);
  }
}
