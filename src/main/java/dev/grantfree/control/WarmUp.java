package dev.grantfree.control;

import dev.grantfree.core.Matrix;
import dev.grantfree.learning.Setting;
import dev.grantfree.learning.Validation;
import dev.grantfree.metrics.Choice;
import dev.grantfree.recovery.Estimate;
import dev.grantfree.recovery.Genie;
import dev.grantfree.recovery.Recovery;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/**
 * Times a catalogue on synthetic slots, one at a time as the cell will, which also warms the JIT.
 */
final class WarmUp {
  private static final Duration LENGTH = Duration.ofMillis(600);
  private static final double WORK_PER_PASS = 5e7;
  private static final int MOST_SLOTS_PER_PASS = 16;
  private static final double ANY_FALSE_ALARM = 1e-3;

  private WarmUp() {}

  /** Each entry's best pass counts. Passes take turns, so a busy moment does not single one out. */
  static Map<Choice, Double> paces(Catalogue catalogue) {
    List<Stopwatch> stopwatches = catalogue.entries().stream().map(Stopwatch::new).toList();
    Map<Choice, Double> paces = new HashMap<>();
    long start = System.nanoTime();
    for (int pass = 0; pass == 0 || System.nanoTime() - start < LENGTH.toNanos(); pass++) {
      Setting setting = new Setting(catalogue.kernel(), catalogue.conditions(), pass);
      for (Stopwatch stopwatch : stopwatches) {
        paces.merge(stopwatch.entry.choice(), stopwatch.medianPace(setting), Math::min);
      }
    }
    return paces;
  }

  private static final class Stopwatch implements Genie {
    private final Entry entry;
    private final Recovery recovery;
    private final DescriptiveStatistics paces = new DescriptiveStatistics();

    Stopwatch(Entry entry) {
      this.entry = entry;
      this.recovery = entry.newRecovery();
    }

    double medianPace(Setting setting) {
      paces.clear();
      int slots = (int) Math.max(1, Math.min(MOST_SLOTS_PER_PASS, WORK_PER_PASS / entry.work()));
      Validation.of(this, setting, ANY_FALSE_ALARM, slots);
      return paces.getPercentile(50);
    }

    @Override
    public void reveal(int[] senders) {
      if (recovery instanceof Genie genie) {
        genie.reveal(senders);
      }
    }

    @Override
    public void recover(Matrix observation, Estimate estimate) {
      long start = System.nanoTime();
      recovery.recover(observation, estimate);
      paces.addValue(MeasuredCosts.pace(System.nanoTime() - start, (double) estimate.work()));
    }
  }
}
