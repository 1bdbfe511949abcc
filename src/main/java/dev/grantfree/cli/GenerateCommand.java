package dev.grantfree.cli;

import com.typesafe.config.Config;
import dev.grantfree.core.BadInputException;
import dev.grantfree.io.config.Assignments;
import dev.grantfree.io.matrix.PagedArray;
import dev.grantfree.recover.DataSet;
import dev.grantfree.run.MemoryNeed;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.UnusedSettings;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code grantfree generate}. */
@Command(
    name = "generate",
    description = {
      "Write a data set of slots, to train or test a detector elsewhere.",
      "It holds A, Y, X, active, gains and noise_variance. The slots are those that a study with the same settings tests on, so train only on a set written with --training."
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  grantfree generate --training --set cell.pilot-seed=1 --count 10000 \\",
      "    --out train.npz",
      "  grantfree generate liu-yu-small --count 500 --out test.mat"
    })
final class GenerateCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Mixin private ScenarioArgument scenarioArgument;

  @Mixin private Overrides overrides;

  @Option(
      names = "--count",
      required = true,
      paramLabel = "N",
      description = "The number of slots.")
  private int count;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "A .npz or .mat file.")
  private Path out;

  @Option(
      names = "--training",
      description = "The same pilots, and slots that no study or run tests on.")
  private boolean training;

  @Option(
      names = "--sequence",
      description = "Slots in order, with the scenario's traffic and fading over time.")
  private boolean sequence;

  @Mixin private ResultFiles results;

  @Override
  public Integer call() {
    if (count < 1) {
      throw new BadInputException("--count must be at least 1, but is " + count + ".");
    }
    results.check(out);
    Scenario scenario =
        Scenario.load(scenarioArgument.file(spec.commandLine().getErr()), overrides.assignments());
    // A scenario file may serve runs too, so of its settings only traffic.model gets a warning.

    Config set = Assignments.parse(overrides.assignments());
    if (!sequence && scenario.classes().named()) {
      throw scenario.problem(
          "traffic.classes",
          "needs --sequence; independent slots have one activity for all devices");
    }
    String reason =
        sequence
            ? "on a data set, which has no queue"
            : "on a data set, whose slots are independent";
    Scenario drawn = scenario.withoutQueue();
    UnusedSettings.of(scenario)
        .first(reason, sequence ? UnusedSettings.OF_QUEUES_ONLY : UnusedSettings.OF_RUNS_ONLY)
        .first(reason, List.of("slots", "data", "receiver", "trainer"))
        .warnings(key -> set.hasPath(key) || key.equals("traffic.model"))
        .forEach(warning -> spec.commandLine().getErr().println("Warning: " + warning));

    MemoryNeed.checkDataSet(drawn.cell(), Runtime.getRuntime().maxMemory());
    PrintWriter printed = spec.commandLine().getOut();
    for (PagedArray array : new DataSet(drawn, count, training, sequence).write(out)) {
      Listing.result(printed, array.name(), Listing.array(array.shape(), array.complex()));
    }
    Listing.result(
        printed,
        "Slots",
        training
            ? "for training: no study or run tests on them"
            : "the very ones that a study tests on; to train, write others with --training");
    if (training && scenario.cell().pilotSeed().isEmpty() && scenario.cell().dependsOnSeed()) {
      Listing.result(
          printed,
          "Pilots, gains",
          "of a study's first replication only; cell.pilot-seed keeps them for all");
    }
    if (!scenario.cell().propagation(scenario.seed()).isIdeal()) {
      Listing.result(
          printed,
          "Channel",
          "not ideal, so Y is not exactly A X + W; recover would take it to be");
    }
    Listing.result(printed, "Written", out.toString());
    return ExitStatus.DONE;
  }
}
