package dev.grantfree.study.sweep;

import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.measure.SlotBatches;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import java.util.List;
import java.util.stream.Stream;

/** Runs the whole cell, and gathers its slots. */
final class CellTrial {

  private CellTrial() {}

  static TrialResult run(Scenario scenario) {
    List<SlotBatches> cells = Stream.generate(SlotBatches::new).limit(scenario.cells()).toList();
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
    return TrialResult.of(
            summary.total().slots().offered(),
            SlotBatches.ratios(cells, scenario.receiver().falseAlarm()))
        .withRocOf(SlotBatches.margins(cells));
  }
}
