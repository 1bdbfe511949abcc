package dev.grantfree.io.log;

import dev.grantfree.scenario.Scenario;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;

/** Reads logs as a scenario would. */
final class Logs {
  private Logs() {}

  /** Writes {@code text} to a new file and reads it; settings are keys of {@code traffic.trace}. */
  static UplinkLog read(String text, String... settings) {
    try {
      Path file = Files.writeString(Files.createTempFile("uplinks", ".log"), text);
      try {
        return read(file, settings);
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static UplinkLog read(Path path, String... settings) {
    String[] assignments =
        Stream.of(settings).map(setting -> "traffic.trace." + setting).toArray(String[]::new);
    return UplinkLog.read(path, Scenario.of(assignments).traffic().trace().reading());
  }

  /** Each device's times in milliseconds, as in {@code [[0, 9000], [2500]]}. */
  static String millis(UplinkLog log) {
    return log.times().stream()
        .map(times -> Arrays.stream(times).map(time -> Math.round(time / 1e6)).boxed().toList())
        .toList()
        .toString();
  }

  static String notes(UplinkLog log) {
    return String.join("\n", log.notes());
  }
}
