package dev.grantfree.bench;

import dev.grantfree.core.Text;
import dev.grantfree.io.Installation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.SystemUtils;

/** A tiny run through the launcher, from the start of its process to the end. */
final class StartUpBench {
  private static final int ROUNDS = 7;
  private static final String WORK = "A run of 200 slots of 40 devices, from start to end";
  private static final List<String> COMMAND =
      List.of(
          "run",
          "--set=clock=virtual",
          "--set=slots=200",
          "--set=cell.devices=40",
          "--set=cell.pilot-length=20",
          "--set=dashboard.port=0");

  private StartUpBench() {}

  /** {@code other} is the launcher of a build to compare with. */
  static void run(Results results, Optional<Path> other) {
    Optional<Path> own =
        Installation.find()
            .map(
                place ->
                    place.home().resolve(SystemUtils.IS_OS_WINDOWS ? "grantfree.cmd" : "grantfree"))
            .filter(Files::isExecutable);
    if (own.isEmpty()) {
      results
          .notes()
          .add("The start-up was left out: it needs the launcher of a checkout or an archive.");
      return;
    }
    List<DoubleSupplier> runners =
        Stream.concat(own.stream(), other.stream())
            .<DoubleSupplier>map(launcher -> () -> seconds(launcher))
            .toList();
    // The first run of each fills its model cache.
    Race.run(1, runners);
    Race race = Race.run(ROUNDS, runners);
    results
        .notes()
        .add(
            Text.format(
                "%s: %.2f s%s.",
                WORK,
                race.median(0),
                other.isEmpty()
                    ? ""
                    : Text.format(", and %.2f s with %s", race.median(1), other.get())));
    other.ifPresent(
        launcher ->
            results.add(
                Target.atMost(0.5, "x", WORK + ", over the other build's", race.ratio(0, 1))));
  }

  private static double seconds(Path launcher) {
    try {
      Path folder = Files.createTempDirectory("grantfree-bench");
      ProcessBuilder builder =
          new ProcessBuilder(launcher.toAbsolutePath().toString()).redirectOutput(Redirect.DISCARD);
      builder.command().addAll(COMMAND);
      builder.command().add("--out=" + folder);
      long start = System.nanoTime();
      Process process = builder.start();
      String errors = IOUtils.toString(process.errorReader());
      int status = process.onExit().join().exitValue();
      double seconds = (System.nanoTime() - start) / 1e9;
      FileUtils.deleteQuietly(folder.toFile());
      if (status != 0) {
        throw new IllegalStateException(launcher + " failed: " + errors.strip());
      }
      return seconds;
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot time " + launcher + ": " + e.getMessage(), e);
    }
  }
}
