package dev.grantfree.study.sweep;

import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.SlotTotals;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import java.util.List;
import java.util.stream.Stream;

/** Runs the whole cell, and gathers its slots. */
final class CellTrial {
  private static final double NANOS_PER_MILLI = 1e6;

  private CellTrial() {}

  static TrialResult run(Scenario scenario) {
    List<SlotBatches> cells =
        Stream.generate(() -> new SlotBatches(scenario.cell().devices()))
            .limit(scenario.cells())
            .toList();
    RunObserver observer =
        new RunObserver() {
          @Override
          public void onSlot(SlotRecord slot) {
            cells.get(slot.cell()).add(slot);
          }
        };
    RunSummary summary = Run.of(scenario).observedBy(observer).execute();
    if (!summary.complete()) {
      throw new IllegalStateException("A cell was stopped early, so its trial is not kept.");
    }
    SlotTotals slots = summary.total().slots();
    Tally tally = new Tally();
    cells.forEach(cell -> cell.addTo(tally));
    slots
        .latency()
        .quantile(0.99)
        .ifPresent(nanos -> tally.add(Measure.LATENCY_P99_MS, nanos / NANOS_PER_MILLI, 1));
    return tally.result(slots.offered());
  }
}
