package dev.grantfree.cluster;

import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.cluster.protocol.CellBatches;
import dev.grantfree.cluster.protocol.Event;
import dev.grantfree.measure.SlotRecord;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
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

  private boolean running;
  private @Nullable RunObserver recorder;
  private @Nullable String lostOn;
  private long lastHeardNanos;

  BatchFollower(List<Integer> cells, MergedObserver merged) {
    this.cells = cells;
    this.merged = merged;
  }

  @Override
  public Optional<RunSummary> onEvent(Event event, String node) {
    if (event instanceof Event.Finished finished) {
      // An attempt that was stopped before its first slot still replaces the lost one.
      var unused = recorder();
      RunSummary own = finished.summary();
      List<String> warnings = Stream.concat(own.warnings().stream(), gaps.stream()).toList();
      return Optional.of(
          new RunSummary(own.complete(), own.kernel(), own.wallNanos(), warnings, own.cells()));
    }
    if (event instanceof Event.Notice notice) {
      merged.notice(notice.text());
    } else if (event instanceof Event.Training training) {
      merged.onTraining(training.fraction());
    } else if (event instanceof Event.Started started) {
      onStart(started, node);
    } else if (running) {
      onProgress(event, merged.watchers());
    }
    return Optional.empty();
  }

  @Override
  public void onLoss(String node) {
    merged.notice(
        "Node "
            + node
            + " was lost, so "
            + CellBatches.describe(cells)
            + " will start again elsewhere.");
    if (running) {
      catchingUp.addAll(lastShown.keySet());
      running = false;
      recorder = null;
      lostOn = node;
    }
  }

  private void onStart(Event.Started started, String node) {
    merged.onStart(started);
    running = true;
    if (lostOn != null && merged.restartLeavesGap()) {
      long reached = lastShown.values().stream().mapToLong(Long::longValue).max().orElse(0);
      String gap =
          String.format(
              Locale.ROOT,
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

  private void onProgress(Event event, RunObserver live) {
    lastHeardNanos = System.nanoTime();
    if (event instanceof Event.Slot next) {
      SlotRecord slot = next.slot();
      recorder().onSlot(slot);
      if (slot.slot() > lastShown.getOrDefault(slot.cell(), -1L)) {
        catchingUp.remove(slot.cell());
        lastShown.put(slot.cell(), slot.slot());
        live.onSlot(slot);
      }
    } else if (event instanceof Event.Ratings entries) {
      live.onCatalogue(entries.cell(), entries.entries());
    } else if (event instanceof Event.Retrained retrained) {
      recorder().onTrainerRound(retrained.round());
      if (!catchingUp.contains(retrained.round().cell())) {
        live.onTrainerRound(retrained.round());
      }
    } else if (event instanceof Event.Changed changed) {
      recorder().onChange(changed.change());
      if (!catchingUp.contains(changed.change().cell())) {
        live.onChange(changed.change());
      }
    }
  }
}
