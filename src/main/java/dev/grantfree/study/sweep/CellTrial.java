package dev.grantfree.study.sweep;

import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.measure.SlotBatches;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.view.report.Verdict;
import java.util.List;
import java.util.stream.Stream;

/** Runs the whole cell, and gathers its slots. */
final class CellTrial {

  private CellTrial() {}

  static TrialResult run(Scenario scenario, long warmUp) {
    List<SlotBatches> cells =
        Stream.generate(
                () ->
                    new SlotBatches(warmUp, scenario.slot().toNanos(), scenario.classes().names()))
            .limit(scenario.cells())
            .toList();
    RunObserver observer = RunObserver.ofSlots(slot -> cells.get(slot.cell()).add(slot));
    RunSummary summary = Run.of(scenario).observedBy(observer).execute();
    if (!summary.complete()) {
      throw new IllegalStateException("A cell was stopped early, so its trial is not kept.");
    }
    TrialResult result =
        TrialResult.of(
            cells.stream().mapToLong(SlotBatches::slots).sum(),
            SlotBatches.ratios(cells, scenario.receiver().falseAlarm()));
    List<String> unmet =
        Verdict.of(scenario, SlotBatches.sums(cells)).stream()
            .filter(verdict -> !verdict.met())
            .map(Verdict::name)
            .toList();
    return result.withRocOf(SlotBatches.histograms(cells)).withUnmet(unmet);
  }
}
