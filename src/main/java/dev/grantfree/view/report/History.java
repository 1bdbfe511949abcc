package dev.grantfree.view.report;

import dev.grantfree.cell.observer.RunEvent;
import dev.grantfree.cell.observer.RunInfo;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.Totals;
import dev.grantfree.measure.TrainerRound;
import dev.grantfree.scenario.Scenario;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the dashboard and the report remember of a run, in memory that does not grow with its
 * length. A slot only adds to counters; {@link View} does the rest when somebody looks.
 */
public final class History implements RunObserver {
  private static final int MOST_BUCKETS = 240;
  private static final int LEAST_BUCKETS = 16;
  private static final int BUCKETS_OF_ALL_CELLS = 10_000;

  private final Scenario scenario;
  private final RunInfo info;
  private final DeviceMap deviceMap;
  private final Map<Integer, CellHistory> cells = new HashMap<>();
  private final Track total;
  private volatile @Nullable End end;

  /** The total is kept, as each cell's view needs it and it takes long with many cells. */
  record End(RunSummary summary, Totals total) {}

  record CellHistory(Track track, CellState state) {}

  public History(Scenario scenario, RunInfo info) {
    this.scenario = scenario;
    this.info = info;
    this.deviceMap =
        DeviceMap.of(scenario.cell().devices(), scenario.cell().placement(scenario.seed()));
    int share = BUCKETS_OF_ALL_CELLS / info.cells().size();
    int buckets = Math.max(LEAST_BUCKETS, Math.min(MOST_BUCKETS, share));
    info.cells()
        .forEach(index -> cells.put(index, new CellHistory(newTrack(buckets), new CellState())));
    this.total = cells.size() == 1 ? cell(info.cells().get(0)).track : newTrack(MOST_BUCKETS);
  }

  @Override
  public void onEvent(RunEvent event) {
    if (event instanceof RunEvent.Settled settled) {
      add(settled.slot());
    } else if (event instanceof RunEvent.Rated rated) {
      cell(rated.cell()).state.setCatalogue(rated.entries());
    } else if (event instanceof RunEvent.Retrained retrained) {
      add(retrained.round());
    } else if (event instanceof RunEvent.Change change) {
      add(change);
    } else if (event instanceof RunEvent.Ended ended) {
      end = new End(ended.summary(), ended.summary().total());
    }
  }

  private void add(SlotRecord slot) {
    CellHistory cell = cell(slot.cell());
    cell.state.add(slot);
    cell.track.add(slot);
    if (cells.size() > 1) {
      total.add(slot);
    }
  }

  private void add(TrainerRound round) {
    if (round.accepted()) {
      cell(round.cell()).state.addSwap(new Snapshot.Mark(seconds(round.slot()), "retrained"));
    }
    if (round.learned() != null) {
      cell(round.cell()).state.addLearned(seconds(round.slot()), round.learned());
    }
  }

  private void add(RunEvent.Change change) {
    Snapshot.Mark mark = new Snapshot.Mark(seconds(change.slot()), change.words());
    if (change.setting().equals(RunEvent.Change.NOTE)) {
      cell(change.cell()).state.addNote(mark);
    } else {
      cell(change.cell()).state.addChange(mark);
    }
  }

  /** All cells together, as they stand now. */
  public View view() {
    return new View(this, total, info.cells());
  }

  /** One cell as it stands now; empty if the run has no such cell. */
  public Optional<View> view(int cell) {
    return Optional.ofNullable(cells.get(cell))
        .map(found -> new View(this, found.track, List.of(cell)));
  }

  /** Whether its views show the results, and no longer change. */
  public boolean hasEnded() {
    return end != null;
  }

  CellHistory cell(int index) {
    CellHistory cell = cells.get(index);
    if (cell == null) {
      throw new IllegalStateException("Cell " + index + " was not announced at the start.");
    }
    return cell;
  }

  Scenario scenario() {
    return scenario;
  }

  RunInfo info() {
    return info;
  }

  DeviceMap deviceMap() {
    return deviceMap;
  }

  Optional<End> end() {
    return Optional.ofNullable(end);
  }

  double seconds(long slots) {
    return slots * (scenario.slot().toNanos() / 1e9);
  }

  private Track newTrack(int buckets) {
    return new Track(
        buckets,
        scenario.slot().toNanos(),
        info.slots().orElse(Long.MAX_VALUE),
        scenario.classes().names());
  }
}
