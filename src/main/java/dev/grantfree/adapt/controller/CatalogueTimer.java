package dev.grantfree.adapt.controller;

import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.adapt.catalogue.CatalogueEntry;
import dev.grantfree.core.Stopwatch;
import dev.grantfree.link.SlotEvaluator;
import dev.grantfree.receiver.Choice;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.SyntheticSlots;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/**
 * Times a catalogue on synthetic slots, one at a time as the cell will, which also warms the JIT.
 */
public final class CatalogueTimer {
  private static final Duration LENGTH = Duration.ofMillis(600);
  private static final double WORK_PER_PASS = 5e7;
  private static final int MOST_SLOTS_PER_PASS = 16;

  private CatalogueTimer() {}

  /**
   * Each entry's nanoseconds per multiply-add in its best pass. Entries take turns, so a busy
   * moment affects all alike.
   */
  public static Map<Choice, Double> paces(Catalogue catalogue) {
    List<CatalogueEntry> entries = catalogue.entries();
    List<Recovery> recoveries =
        entries.stream().map(entry -> entry.detector().newRecovery()).toList();
    SlotEvaluator evaluator = SlotEvaluator.ofRecoveries();
    Map<Choice, Double> paces = new HashMap<>();
    Stopwatch.repeat(
        1,
        LENGTH,
        pass -> {
          ReceiverBelief belief = catalogue.belief().with(catalogue.conditions(), pass);
          for (int i = 0; i < entries.size(); i++) {
            DescriptiveStatistics ofPass = new DescriptiveStatistics();
            int slots =
                (int)
                    Math.max(
                        1, Math.min(MOST_SLOTS_PER_PASS, WORK_PER_PASS / entries.get(i).work()));
            for (int slot = 0; slot < slots; slot++) {
              SlotEvaluator.Evaluation timed =
                  evaluator
                      .recover(
                          recoveries.get(i),
                          belief,
                          List.of(SyntheticSlots.independent(belief, slot)))
                      .get(0);
              ofPass.addValue(MeasuredCosts.pace(timed.nanos(), (double) timed.score().work()));
            }
            paces.merge(entries.get(i).choice(), ofPass.getPercentile(50), Math::min);
          }
        });
    return paces;
  }
}
