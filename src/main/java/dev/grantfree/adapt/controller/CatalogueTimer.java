package dev.grantfree.adapt.controller;

import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.adapt.catalogue.CatalogueEntry;
import dev.grantfree.core.Matrix;
import dev.grantfree.link.Validation;
import dev.grantfree.receiver.Choice;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Genie;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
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
  private static final double ANY_FALSE_ALARM = 1e-3;

  private CatalogueTimer() {}

  /** Each entry's best pass counts. Passes take turns, so a busy moment does not single one out. */
  public static Map<Choice, Double> paces(Catalogue catalogue) {
    List<Stopwatch> stopwatches = catalogue.entries().stream().map(Stopwatch::new).toList();
    Map<Choice, Double> paces = new HashMap<>();
    long start = System.nanoTime();
    for (int pass = 0; pass == 0 || System.nanoTime() - start < LENGTH.toNanos(); pass++) {
      ReceiverBelief belief = catalogue.belief().with(catalogue.conditions(), pass);
      for (Stopwatch stopwatch : stopwatches) {
        paces.merge(stopwatch.entry.choice(), stopwatch.medianPace(belief), Math::min);
      }
    }
    return paces;
  }

  private static final class Stopwatch implements Genie {
    private final CatalogueEntry entry;
    private final Recovery recovery;
    private final DescriptiveStatistics paces = new DescriptiveStatistics();

    Stopwatch(CatalogueEntry entry) {
      this.entry = entry;
      this.recovery = entry.detector().newRecovery();
    }

    double medianPace(ReceiverBelief belief) {
      paces.clear();
      int slots = (int) Math.max(1, Math.min(MOST_SLOTS_PER_PASS, WORK_PER_PASS / entry.work()));
      Validation.of(this, belief, ANY_FALSE_ALARM, slots, Progress.NONE);
      return paces.getPercentile(50);
    }

    @Override
    public void reveal(int[] senders) {
      if (recovery instanceof Genie genie) {
        genie.reveal(senders);
      }
    }

    @Override
    public void recover(Matrix observation, Decision decision) {
      long start = System.nanoTime();
      recovery.recover(observation, decision);
      paces.addValue(MeasuredCosts.pace(System.nanoTime() - start, (double) decision.work()));
    }
  }
}
