package dev.grantfree.cli;

import dev.grantfree.core.Text;
import dev.grantfree.io.config.Assignments;
import dev.grantfree.io.matrix.MatrixFiles;
import dev.grantfree.io.matrix.MatrixSource;
import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.link.Validation;
import dev.grantfree.recover.TrainingJob;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.UnusedSettings;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code grantfree train}. */
@Command(
    name = "train",
    description = {
      "Train one model for a scenario's cell, or for your own matrix.",
      "Use it with 'recover --model', or in a run with receiver.model."
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  grantfree train --set receiver.period=2 --set receiver.layers=20 --out p2.json",
      "  grantfree train --matrix A.mat --set traffic.activity=0.1 --out mine.json"
    })
final class TrainCommand implements Callable<Integer> {
  private static final int PROGRESS_LINES = 5;

  @Spec private CommandSpec spec;

  @Mixin private ScenarioArgument scenarioArgument;

  @Mixin private Overrides overrides;

  @Option(
      names = "--matrix",
      paramLabel = "FILE",
      description = "Your own pilots, m x n. FILE:NAME picks a variable.")
  private @Nullable String matrix;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "MODEL.json",
      description = "Where the model goes.")
  private Path out;

  @Mixin private ResultFiles results;

  private int linesShown;

  @Override
  public Integer call() {
    results.check(out);
    PrintWriter err = spec.commandLine().getErr();
    Optional<NumericArray> pilots =
        Optional.ofNullable(matrix)
            .map(name -> MatrixFiles.read(MatrixSource.parse(name), err::println));
    Scenario scenario =
        TrainingJob.scenario(scenarioArgument.file(err), overrides.assignments(), pilots);
    // A scenario file may serve runs too, so only what --set gave gets a warning.
    UnusedSettings.of(scenario)
        .first("on training", UnusedSettings.OF_RUNS_ONLY)
        .first("on training", List.of("slots", "data"))
        .warnings(Assignments.parse(overrides.assignments())::hasPath)
        .forEach(warning -> err.println("Warning: " + warning));
    TrainingJob.TrainedModel trained = new TrainingJob(scenario, pilots).run(this::showProgress);
    trained.file().write(out);

    Validation validation = trained.validation();
    print("Model", "%s", trained.description());
    if (validation.nmseDb() != null) {
      print("NMSE", "%.1f dB on slots that training did not see", validation.nmseDb());
    }
    print(
        "Missed detection",
        "%.5f at a false-alarm rate of %s",
        validation.missed(),
        scenario.receiver().falseAlarm());
    print("Written", "%s", out);
    return ExitStatus.DONE;
  }

  private void showProgress(double share, double loss) {
    int due = (int) (share * PROGRESS_LINES);
    if (due > linesShown) {
      linesShown = due;
      PrintWriter err = spec.commandLine().getErr();
      String ofLoss = Double.isNaN(loss) ? "" : Text.format(", loss %.3g", loss);
      err.println(Text.format("Training %3.0f%%", 100 * share) + ofLoss);
      err.flush();
    }
  }

  private void print(String name, String format, Object... values) {
    String value = Text.format(format, values);
    Listing.result(spec.commandLine().getOut(), name, value);
  }
}
