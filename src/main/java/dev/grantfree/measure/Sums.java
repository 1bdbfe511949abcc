package dev.grantfree.measure;

import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;

/** What some slots add up to, by measure's name. Sums can be merged and sent elsewhere. */
public record Sums(Map<String, Sum> byName) {
  private static final Sum NONE = new Sum(0, 0, Distribution.empty(), 0);

  /**
   * A quotient has the first two, and a quantile has the durations.
   *
   * @param lost the sum of its {@link Measure.Loss}
   */
  public record Sum(double numerator, double denominator, Distribution nanos, double lost) {
    Sum plus(Sum other) {
      return new Sum(
          numerator + other.numerator,
          denominator + other.denominator,
          nanos.plus(other.nanos),
          lost + other.lost);
    }
  }

  public Sum of(Measure measure) {
    return byName.getOrDefault(measure.name(), NONE);
  }

  /** In the measure's unit; empty without samples. */
  public OptionalDouble value(Measure measure) {
    Sum sum = of(measure);
    return measure.formula() instanceof Measure.Quantile quantile
        ? sum.nanos.millis(quantile.share())
        : measure.value(sum.numerator, sum.denominator);
  }

  /** With the measure's {@link Measure.Loss}, which can make a quantile infinite. */
  public OptionalDouble valueCountingLost(Measure measure) {
    Sum sum = of(measure);
    if (sum.lost > 0 && measure.formula() instanceof Measure.Quantile quantile) {
      double finite = (double) sum.nanos.samples();
      double rank = quantile.share() * (finite + sum.lost);
      return rank > finite
          ? OptionalDouble.of(Double.POSITIVE_INFINITY)
          : sum.nanos.millis(rank / finite);
    }
    // Where only lost slots were counted, the run may not have the measure at all.
    boolean absent = measure.optional() && sum.denominator == 0;
    return sum.lost > 0 && !absent
        ? measure.value(sum.numerator + sum.lost, sum.denominator + sum.lost)
        : value(measure);
  }

  public double valueOrNaN(Measure measure) {
    return value(measure).orElse(Double.NaN);
  }

  Sums plus(Sums other) {
    Map<String, Sum> merged = new HashMap<>(byName);
    other.byName.forEach((name, sum) -> merged.merge(name, sum, Sum::plus));
    return new Sums(merged);
  }
}
