package dev.grantfree.cluster;

import dev.grantfree.cell.observer.RunEvent;
import dev.grantfree.cell.observer.RunInfo;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.cluster.protocol.CellBatches;
import dev.grantfree.cluster.protocol.JobEvent;
import dev.grantfree.core.Text;
import dev.grantfree.measure.SlotRecord;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Follows one batch of cells. The folder and the summary hold the last attempt alone. Live views
 * cannot take back what they have shown, so they get only the slots that are new to them.
 */
final class BatchFollower implements RemoteCluster.Follower<RunSummary> {
  private final List<Integer> cells;
  private final MergedObserver merged;
  private final Map<Integer, Long> lastShown = new HashMap<>();
  private final List<String> gaps = new ArrayList<>();

  /** The cells that are again at slots which were shown before. */
  private final Set<Integer> catchingUp = new HashSet<>();

  private Map<String, String> models = Map.of();
  private boolean running;
  private @Nullable RunObserver recorder;
  private @Nullable String lostOn;
  private long lastHeardNanos;

  BatchFollower(List<Integer> cells, MergedObserver merged) {
    this.cells = cells;
    this.merged = merged;
  }

  @Override
  public Optional<RunSummary> onEvent(JobEvent event, String node) {
    if (event instanceof JobEvent.CellsDone finished) {
      // An attempt that was stopped before its first slot still replaces the lost one.
      var unused = recorder();
      RunSummary own = finished.summary();
      List<String> warnings = Stream.concat(own.warnings().stream(), gaps.stream()).toList();
      return Optional.of(
          new RunSummary(own.complete(), own.kernel(), own.wallNanos(), warnings, own.cells()));
    }
    if (event instanceof JobEvent.Notice notice) {
      merged.notice(notice.text());
    } else if (event instanceof JobEvent.Models trained) {
      models = trained.files();
    } else if (event instanceof JobEvent.Observed observed) {
      follow(observed.event(), node);
    }
    return Optional.empty();
  }

  @Override
  public void onLoss(String node) {
    String batch = CellBatches.describe(cells);
    merged.notice("Node " + node + " was lost, so " + batch + " will start again elsewhere.");
    if (running) {
      catchingUp.addAll(lastShown.keySet());
      running = false;
      recorder = null;
      lostOn = node;
    }
  }

  private void onStart(RunInfo info, String node) {
    merged.onStart(info, models);
    running = true;
    if (lostOn != null && merged.restartLeavesGap()) {
      long reached = lastShown.values().stream().mapToLong(Long::longValue).max().orElse(0);
      String gap =
          Text.format(
              "The run of %s was lost with node %s at slot %,d. After a gap of %.1f s it began again from slot 0 on %s.",
              CellBatches.describe(cells),
              lostOn,
              reached,
              (System.nanoTime() - lastHeardNanos) / 1e9,
              node);
      gaps.add(gap);
      merged.notice("Warning: " + gap);
    }
    lastHeardNanos = System.nanoTime();
  }

  /** Opening it discards a lost attempt's slots, so that waits until this one has a result. */
  private RunObserver recorder() {
    if (recorder == null) {
      recorder = merged.folder().recorder(cells);
    }
    return recorder;
  }

  /** The run's end is left out, as it is told once for all batches. */
  private void follow(RunEvent event, String node) {
    if (event instanceof RunEvent.Training training) {
      merged.onTraining(training.fraction());
    } else if (event instanceof RunEvent.Started started) {
      onStart(started.info(), node);
    } else if (running && !(event instanceof RunEvent.Ended)) {
      lastHeardNanos = System.nanoTime();
      if (!(event instanceof RunEvent.Rated)) {
        recorder().onEvent(event);
      }
      if (markIfNew(event)) {
        merged.watchers().onEvent(event);
      }
    }
  }

  /** Whether live views have not yet shown this event; if it is a slot, they now have. */
  private boolean markIfNew(RunEvent event) {
    if (event instanceof RunEvent.Settled settled) {
      SlotRecord slot = settled.slot();
      if (slot.slot() <= lastShown.getOrDefault(slot.cell(), -1L)) {
        return false;
      }
      catchingUp.remove(slot.cell());
      lastShown.put(slot.cell(), slot.slot());
    }
    return !(event instanceof RunEvent.Retrained retrained
            && catchingUp.contains(retrained.round().cell()))
        && !(event instanceof RunEvent.Change change && catchingUp.contains(change.cell()));
  }
}
