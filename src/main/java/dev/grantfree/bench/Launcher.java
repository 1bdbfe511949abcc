package dev.grantfree.bench;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.Installation;
import dev.grantfree.io.table.Separator;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.SystemUtils;

/** A build of grantfree, run as its users run it. */
record Launcher(Path program) {

  /** What a command took from the start of its process to the end, and its results.csv, if any. */
  record Outcome(double seconds, List<String> results) {
    /** The value of a measure in a study with one point. */
    double value(String measure) {
      List<String> header = Separator.COMMA.split(results.get(0));
      return results.stream()
          .map(Separator.COMMA::split)
          .filter(row -> row.get(header.indexOf("measure")).equals(measure))
          .mapToDouble(row -> Double.parseDouble(row.get(header.indexOf("value"))))
          .findFirst()
          .orElseThrow();
    }
  }

  /** This build and then the other. Empty, with a note, if this one has no launcher. */
  static List<Launcher> ownAnd(Optional<Path> other, String part, Results results) {
    Optional<Path> own =
        Installation.find()
            .map(
                place ->
                    place.home().resolve(SystemUtils.IS_OS_WINDOWS ? "grantfree.cmd" : "grantfree"))
            .filter(Files::isExecutable);
    if (own.isEmpty()) {
      results
          .notes()
          .add(part + " was left out: it needs the launcher of a checkout or an archive.");
      return List.of();
    }
    return Stream.concat(own.stream(), other.stream()).map(Launcher::new).toList();
  }

  /** Runs {@code run} or {@code study} on a file with this text. */
  Outcome execute(String command, String scenario) {
    try {
      Path folder = Files.createTempDirectory("grantfree-bench");
      try {
        Path file = Files.writeString(folder.resolve("bench.conf"), scenario);
        Path out = folder.resolve("out");
        long start = System.nanoTime();
        Process process =
            new ProcessBuilder(
                    program.toAbsolutePath().toString(), command, file.toString(), "--out=" + out)
                .redirectOutput(Redirect.DISCARD)
                .start();
        String errors = IOUtils.toString(process.errorReader());
        if (process.onExit().join().exitValue() != 0) {
          throw new BadInputException(program + " failed: " + errors.strip());
        }
        double seconds = (System.nanoTime() - start) / 1e9;
        Path table = out.resolve("results.csv");
        return new Outcome(seconds, Files.exists(table) ? Files.readAllLines(table) : List.of());
      } finally {
        FileUtils.deleteQuietly(folder.toFile());
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot time " + program + ": " + e.getMessage(), e);
    }
  }
}
