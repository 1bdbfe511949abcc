package dev.grantfree.cli;

import dev.grantfree.io.Installation;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code grantfree examples}. */
@Command(
    name = "examples",
    description = "List the shipped scenarios and studies, which run by name from any folder.")
final class ExamplesCommand implements Callable<Integer> {
  private static final int COLUMN = 25;

  @Spec private CommandSpec spec;

  @Override
  public Integer call() {
    Installation installation =
        Installation.find()
            .orElseThrow(
                () ->
                    new IllegalStateException(
                        "There is no simulation/ folder beside this grantfree. The examples come with its archive, or a checkout."));
    PrintWriter out = spec.commandLine().getOut();
    list(out, "Scenarios, for 'grantfree run NAME'", installation.scenarios());
    out.println();
    list(out, "Studies, for 'grantfree study NAME'", installation.studies());
    return ExitStatus.DONE;
  }

  private static void list(PrintWriter out, String heading, Path folder) {
    out.println(heading + ", in " + folder);
    Example.in(folder)
        .forEach(
            example -> Listing.print(out, "  " + example.name(), COLUMN, example.description()));
  }
}
