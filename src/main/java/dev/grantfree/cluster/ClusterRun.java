package dev.grantfree.cluster;

import dev.grantfree.cell.observer.LiveControls;
import dev.grantfree.cell.observer.RunEvent;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.cluster.protocol.CellBatches;
import dev.grantfree.cluster.protocol.ClusterLostException;
import dev.grantfree.cluster.protocol.Job;
import dev.grantfree.core.Parallel;
import dev.grantfree.run.RunFolder;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.view.dashboard.Monitor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Runs a scenario's cells on a cluster. The dashboard and the folder of results stay on this
 * machine.
 */
public record ClusterRun(
    RemoteCluster cluster,
    Scenario scenario,
    LiveControls controls,
    Consumer<String> notices,
    boolean listsPackets) {
  /** Returns when the cells are done or stopped. */
  public RunSummary execute(Path folder, RunObserver observer) {
    RunFolder.check(folder);
    int nodes = cluster.nodes().size();
    List<List<Integer>> batches = CellBatches.of(scenario, nodes);
    String all = CellBatches.describe(IntStream.range(0, scenario.cells()).boxed().toList());
    notices.accept(
        "Running " + all + " on a cluster of " + nodes + (nodes == 1 ? " node." : " nodes."));
    try (Monitor monitor = Monitor.open(scenario, controls, notices)) {
      RunObserver watchers = monitor.andThen(observer);
      try (MergedObserver merged = new MergedObserver(scenario, folder, watchers, notices)) {
        RunSummary summary = total(runAll(batches, merged), batches.size(), merged);
        watchers.onEvent(new RunEvent.Ended(summary));
        merged.folder().finish(summary, monitor::reportHtml);
        return summary;
      }
    } catch (ClusterLostException lost) {
      throw Files.exists(folder.resolve("slots.csv"))
          ? lost.keeping("The slots so far are in " + folder + ", marked incomplete.")
          : lost;
    }
  }

  private List<RunSummary> runAll(List<List<Integer>> batches, MergedObserver merged) {
    int threads = CellBatches.runTogether(scenario) ? batches.size() : RemoteCluster.JOBS_IN_FLIGHT;
    return Parallel.map("run", threads, batches, cells -> run(cells, merged)).stream()
        .flatMap(Optional::stream)
        .toList();
  }

  /** Empty if the run was stopped before these cells began. */
  private Optional<RunSummary> run(List<Integer> cells, MergedObserver merged) {
    try {
      return Optional.of(
          cluster.execute(
              scenario,
              new Job.CellBatch(cells, listsPackets),
              controls,
              new BatchFollower(cells, merged)));
    } catch (CancellationException stopped) {
      return Optional.empty();
    }
  }

  private static RunSummary total(List<RunSummary> parts, int planned, MergedObserver merged) {
    RunSummary all =
        parts.stream().reduce(RunSummary::plus).orElseThrow(LiveControls::stoppedBeforeStart);
    boolean complete = all.complete() && parts.size() == planned;
    return new RunSummary(
        complete, all.kernel(), merged.nanosSinceStart(), all.warnings(), all.cells());
  }
}
