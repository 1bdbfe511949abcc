package dev.grantfree.study.sweep;

import dev.grantfree.measure.stats.Ratio;
import java.util.EnumMap;
import java.util.Map;

/** The running sums of each measure. */
final class Tally {
  private final Map<Measure, Ratio> sums = new EnumMap<>(Measure.class);

  /** One independent sample of a / b. */
  void add(Measure measure, double a, double b) {
    sums.put(measure, sumOf(measure).plus(a, b));
  }

  /** All that {@code batch} holds, as one sample of each measure. */
  void addAsOne(Tally batch) {
    batch.sums.forEach((measure, sum) -> add(measure, sum.sumA(), sum.sumB()));
  }

  Ratio sumOf(Measure measure) {
    return sums.getOrDefault(measure, Ratio.EMPTY);
  }

  TrialResult result(long slots) {
    return new TrialResult(slots, new EnumMap<>(sums));
  }
}
