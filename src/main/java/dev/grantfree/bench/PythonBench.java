package dev.grantfree.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.grantfree.io.Installation;
import dev.grantfree.receiver.external.Interpreters;
import dev.grantfree.receiver.external.Script;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.apache.commons.lang3.math.NumberUtils;

/** How long a notebook waits for a small study, once Java has started. */
final class PythonBench {
  private static final String WORK =
      "Python: a study of 100 slots with AMP, the slowest of calls 2 to 6";
  private static final String PROGRAM =
      """
      import timeit, grantfree
      cell = {'devices': 200, 'pilot-length': 32, 'antennas': 8, 'channel': 'rayleigh', 'snr-db': -3}
      settings = {'cell': cell, 'traffic.senders': 10, 'slots': 100, 'receiver.algorithm': 'amp'}
      print(max(timeit.repeat(lambda: grantfree.study(settings), number=1, repeat=6)[1:]))
      """;

  private PythonBench() {}

  static void run(Results results) {
    Interpreters.candidates(new Script(Path.of("bench.py")), Optional.empty()).stream()
        .map(PythonBench::seconds)
        .filter(Double::isFinite)
        .findFirst()
        .ifPresentOrElse(
            seconds -> results.add(Target.atMost(1, "s", WORK, seconds)),
            () ->
                results
                    .notes()
                    .add("The Python package was left out: no Python on the PATH can run it."));
  }

  /** NaN if this Python lacks the package, or one that the package needs. */
  private static double seconds(String python) {
    ProcessBuilder builder =
        new ProcessBuilder(python, "-c", PROGRAM).redirectError(ProcessBuilder.Redirect.DISCARD);
    // A checkout times its own package, and not one that is installed.
    Installation.find()
        .map(place -> place.home().resolve("src/main/python"))
        .filter(Files::isDirectory)
        .ifPresent(sources -> builder.environment().put("PYTHONPATH", sources.toString()));
    try (InputStream printed = builder.start().getInputStream()) {
      return NumberUtils.toDouble(new String(printed.readAllBytes(), UTF_8), Double.NaN);
    } catch (IOException cannotRun) {
      return Double.NaN;
    }
  }
}
