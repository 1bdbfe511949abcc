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

  @Override
  public Integer call() {
    List<Benchmark> parts = only.stream().distinct().map(BenchCommand::part).toList();
    if (out != null) {
      if (Files.exists(out)) {
        throw new BadInputException(out + ": exists already; name another file, or remove it");
      }
      OutputFiles.checkWritable(out);
    }
    PrintWriter progress = spec.commandLine().getErr();
    Results results =
        Benchmark.measure(parts, part -> progress.println("Measuring " + part + " ..."));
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
