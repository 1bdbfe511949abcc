package dev.grantfree.cli;

import dev.grantfree.bench.Benchmark;
import dev.grantfree.bench.Results;
import dev.grantfree.core.BadInputException;
import dev.grantfree.core.Names;
import dev.grantfree.io.OutputFiles;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code grantfree bench}. */
@Command(
    name = "bench",
    description = {
      "Time the kernels, the baselines and NumPy on this machine, beside its limits.",
      "It takes a few minutes, and needs the machine to itself."
    },
    footerHeading = "%nExamples:%n",
    footer = {"  grantfree bench --out bench.json", "  grantfree bench --only default-cell,run"})
final class BenchCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(names = "--out", paramLabel = "FILE.json", description = "Also write the results here.")
  private @Nullable Path out;

  @Option(
      names = "--only",
      paramLabel = "PART",
      split = ",",
      completionCandidates = PartNames.class,
      description = "Some of ${COMPLETION-CANDIDATES}.")
  private List<String> only = Names.all(Benchmark.class);

  @Option(
      names = "--against",
      paramLabel = "LAUNCHER",
      description = "Time the start-up and studies of another grantfree beside this one's.")
  private @Nullable Path against;

  @Override
  public Integer call() {
    List<Benchmark> parts = only.stream().distinct().map(BenchCommand::part).toList();
    if (out != null) {
      if (Files.exists(out)) {
        throw new BadInputException(out + ": exists already; name another file, or remove it");
      }
      OutputFiles.checkWritable(out);
    }
    if (against != null && !(Files.isRegularFile(against) && Files.isExecutable(against))) {
      throw new BadInputException("--against: " + against + " is not a program");
    }
    PrintWriter progress = spec.commandLine().getErr();
    if (parts.contains(Benchmark.START_UP) || parts.contains(Benchmark.STUDIES)) {
      ClassArchive.outdated().ifPresent(archive -> archive.make(true));
    } else if (against != null) {
      progress.println("Warning: --against has no effect without the part start-up or studies.");
    }
    Results results =
        Benchmark.measure(
            parts,
            Optional.ofNullable(against),
            part -> progress.println("Measuring " + part + " ..."));
    spec.commandLine().getOut().println(results.toText());
    if (out != null) {
      OutputFiles.write(out, results.toJson());
    }
    return ExitStatus.DONE;
  }

  private static Benchmark part(String name) {
    return Names.parse(Benchmark.class, name)
        .orElseThrow(
            () ->
                new BadInputException(
                    "--only: \""
                        + name
                        + "\" is none of "
                        + String.join(", ", Names.all(Benchmark.class))));
  }

  static final class PartNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Names.all(Benchmark.class).iterator();
    }
  }
}
