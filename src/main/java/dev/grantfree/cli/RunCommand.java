package dev.grantfree.cli;

import dev.grantfree.cell.observer.LiveControls;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.cluster.ClusterRun;
import dev.grantfree.cluster.RemoteCluster;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.view.report.Verdict;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code grantfree run}. */
@Command(
    name = "run",
    description = {
      "Simulate a cell, slot by slot.",
      "Ctrl-C ends the run and keeps its results, marked incomplete."
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  The paper's cell for 30 s in real time, with a live dashboard:",
      "    grantfree run",
      "  A shipped scenario, as fast as possible and repeatable:",
      "    grantfree run overload --set clock=virtual --out overload",
      "  Your own uplink log:",
      "    grantfree run --set clock=virtual --set traffic.model=trace \\",
      "      --set traffic.trace.file=uplinks.csv",
      "  A check for a script, which exits with 3 if it fails:",
      "    grantfree run --set receiver.budget=2ms --set expect.on-time=0.99"
    })
final class RunCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Mixin private ScenarioArgument scenarioArgument;

  @Mixin private Overrides overrides;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "A new or empty folder for the results. Default: runs/DATE-TIME.")
  private @Nullable Path out;

  @Option(names = "--packets", description = "Also write packets.csv, with a row for each packet.")
  private boolean packets;

  @Mixin private ClusterOptions clusterOptions;

  @Override
  public Integer call() {
    Optional<Path> file = scenarioArgument.file(spec.commandLine().getErr());
    Scenario scenario = Scenario.load(file, overrides.assignments());
    LiveControls controls = PythonCaller.controls(spec.commandLine().getErr());
    Path folder = out != null ? out : DefaultFolder.create(file);
    Runnable tidyUp = out != null ? () -> {} : () -> DefaultFolder.removeIfEmpty(folder);
    try (StopOnSignal unused = new StopOnSignal(controls::stop, folder, tidyUp)) {
      return report(scenario, run(scenario, folder, controls), folder);
    } finally {
      tidyUp.run();
    }
  }

  private RunSummary run(Scenario scenario, Path folder, LiveControls controls) {
    StatusLine status = StatusLine.on(spec.commandLine().getErr());
    try (RemoteCluster cluster = clusterOptions.connect();
        RunProgress progress = new RunProgress(status)) {
      RunObserver watchers = progress.andThen(new Commentary(scenario, progress::notice));
      if (cluster != null) {
        return new ClusterRun(cluster, scenario, controls, status::notice, packets)
            .execute(folder, watchers);
      }
      return Run.of(scenario)
          .into(folder)
          .listingPackets(packets)
          .controlledBy(controls)
          .observedBy(watchers)
          .notifying(status::notice)
          .execute();
    }
  }

  private int report(Scenario scenario, RunSummary summary, Path folder) {
    PrintWriter results = spec.commandLine().getOut();
    results.print(SummaryText.of(scenario, summary, folder));
    results.flush();
    boolean met = Verdict.of(scenario, summary.total()).stream().allMatch(Verdict::met);
    return met ? ExitStatus.DONE : ExitStatus.EXPECTATION_MISSED;
  }
}
