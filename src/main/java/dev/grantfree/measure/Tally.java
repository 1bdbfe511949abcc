package dev.grantfree.measure;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Adds slots up into {@link Sums}, in memory that does not grow with them. For one thread. */
public final class Tally {
  private final List<Measure> measures;
  private final double[] numerators;
  private final double[] denominators;
  private final double[] lost;
  private final @Nullable Samples[] durations;

  private Tally(List<Measure> measures, Supplier<Samples> samples) {
    this.measures = measures;
    this.numerators = new double[measures.size()];
    this.denominators = new double[measures.size()];
    this.lost = new double[measures.size()];
    this.durations = new Samples[measures.size()];
    for (int i = 0; i < durations.length; i++) {
      durations[i] = measures.get(i).formula() instanceof Measure.Quantile ? samples.get() : null;
    }
  }

  public static Tally of(List<Measure> measures) {
    return new Tally(measures, Samples::fine);
  }

  /** One that takes about a kilobyte, and gives quantiles within about 3%. */
  public static Tally coarse(List<Measure> measures) {
    return new Tally(measures, Samples::coarse);
  }

  public void add(SlotRecord slot) {
    for (int i = 0; i < numerators.length; i++) {
      Measure.Formula formula = measures.get(i).formula();
      if (formula instanceof Measure.Quotient quotient) {
        numerators[i] += quotient.numerator().applyAsDouble(slot);
        denominators[i] += quotient.denominator().applyAsDouble(slot);
      } else if (formula instanceof Measure.Quantile quantile) {
        quantile.durations().accept(slot, Objects.requireNonNull(durations[i]));
      }
      Measure.Loss loss = measures.get(i).loss();
      if (loss != null) {
        lost[i] += loss.count().applyAsDouble(slot);
      }
    }
  }

  /** {@code other} must be of the same measures. */
  public void add(Tally other) {
    for (int i = 0; i < numerators.length; i++) {
      numerators[i] += other.numerators[i];
      denominators[i] += other.denominators[i];
      lost[i] += other.lost[i];
      Samples own = durations[i];
      if (own != null) {
        own.add(Objects.requireNonNull(other.durations[i]));
      }
    }
  }

  /** Corrects a quotient by what no single slot tells. */
  void add(Measure measure, double numerator, double denominator) {
    numerators[measures.indexOf(measure)] += numerator;
    denominators[measures.indexOf(measure)] += denominator;
  }

  public Sums sums() {
    Map<String, Sums.Sum> sums = new HashMap<>();
    for (int i = 0; i < numerators.length; i++) {
      Samples samples = durations[i];
      Distribution nanos = samples == null ? Distribution.empty() : samples.distribution();
      sums.put(
          measures.get(i).name(), new Sums.Sum(numerators[i], denominators[i], nanos, lost[i]));
    }
    return new Sums(sums);
  }
}
