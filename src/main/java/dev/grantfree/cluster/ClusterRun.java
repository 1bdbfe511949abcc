package dev.grantfree.cluster;

import dev.grantfree.cell.observer.LiveControls;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.cluster.protocol.CellBatches;
import dev.grantfree.cluster.protocol.ClusterLostException;
import dev.grantfree.cluster.protocol.Connection;
import dev.grantfree.cluster.protocol.Job;
import dev.grantfree.run.RunFolder;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.view.dashboard.Monitor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.commons.lang3.exception.ExceptionUtils;

/**
 * Runs a scenario's cells on a cluster. The dashboard and the folder of results are here, as ever.
 */
public record ClusterRun(
    RemoteCluster cluster, Scenario scenario, LiveControls controls, Consumer<String> notices) {
  /** Returns when the cells are done or stopped. */
  public RunSummary execute(Path folder, RunObserver observer) {
    RunFolder.check(folder);
    int nodes = cluster.nodes().size();
    List<List<Integer>> batches = CellBatches.of(scenario, nodes);
    notices.accept(
        "Running "
            + CellBatches.describe(IntStream.range(0, scenario.cells()).boxed().toList())
            + " on a cluster of "
            + nodes
            + (nodes == 1 ? " node." : " nodes."));
    try (Monitor monitor = Monitor.open(scenario, controls, notices)) {
      RunObserver watchers = RunObserver.all(List.of(monitor, observer));
      try (MergedObserver gathering = new MergedObserver(scenario, folder, watchers, notices)) {
        RunSummary summary = merged(runAll(batches, gathering), batches.size(), gathering);
        watchers.onFinish(summary);
        gathering.folder().finish(summary, monitor::reportHtml);
        return summary;
      }
    } catch (ClusterLostException lost) {
      throw Files.exists(folder.resolve("slots.csv"))
          ? lost.keeping("The slots so far are in " + folder + ", marked incomplete.")
          : lost;
    }
  }

  private List<RunSummary> runAll(List<List<Integer>> batches, MergedObserver gathering) {
    ExecutorService threads =
        Executors.newFixedThreadPool(
            CellBatches.runTogether(scenario) ? batches.size() : RemoteCluster.JOBS_IN_FLIGHT);
    try {
      CompletionService<Optional<RunSummary>> ended = new ExecutorCompletionService<>(threads);
      for (List<Integer> cells : batches) {
        var unused = ended.submit(() -> run(cells, gathering));
      }
      List<RunSummary> parts = new ArrayList<>();
      for (int i = 0; i < batches.size(); i++) {
        ended.take().get().ifPresent(parts::add);
      }
      return parts;
    } catch (ExecutionException e) {
      throw ExceptionUtils.asRuntimeException(e.getCause());
    } catch (InterruptedException e) {
      throw Connection.interrupted();
    } finally {
      stop(threads);
    }
  }

  /** After a failure, the other batches get a moment to release their nodes. */
  private static void stop(ExecutorService threads) {
    threads.shutdownNow();
    try {
      threads.awaitTermination(1, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Empty if the run was stopped before these cells began. */
  private Optional<RunSummary> run(List<Integer> cells, MergedObserver gathering) {
    try {
      return Optional.of(
          cluster.execute(
              scenario, new Job.Cells(cells), controls, new BatchFollower(cells, gathering)));
    } catch (CancellationException stopped) {
      return Optional.empty();
    }
  }

  private static RunSummary merged(List<RunSummary> parts, int planned, MergedObserver gathering) {
    RunSummary all =
        parts.stream().reduce(RunSummary::plus).orElseThrow(LiveControls::stoppedBeforeStart);
    return new RunSummary(
        all.complete() && parts.size() == planned,
        all.kernel(),
        gathering.nanosSinceStart(),
        all.warnings(),
        all.cells());
  }
}
