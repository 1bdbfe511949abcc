package dev.grantfree.measure.stats;

import java.util.List;
import java.util.function.Function;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * Sums over independent samples (a, b), from which Σa / Σb is estimated: squared error over signal
 * energy, misses over senders, or a plain mean when b = 1. Its variance is that of the ratio
 * estimator, Σ(a − R·b)² / (Σb)² · n / (n − 1).
 */
public record Ratio(
    long samples, double sumA, double sumB, double sumAa, double sumAb, double sumBb) {
  public static final Ratio EMPTY = new Ratio(0, 0, 0, 0, 0, 0);

  private static final double TAIL = 0.025;
  private static final double NORMAL_QUANTILE = 1.959963984540054;
  private static final double QUANTILE_ACCURACY = 1e-15;

  /** The mean of independent values of any sign, by Student's t. */
  public static Interval mean(double... values) {
    Ratio sums = EMPTY;
    for (double value : values) {
      sums = sums.plus(value, 1);
    }
    double mean = sums.value();
    return new Interval(mean, mean - sums.margin(), mean + sums.margin());
  }

  /**
   * One estimate from several replications. Slots of one replication share its pilots and its
   * training, so the interval covers both that from slots and that from whole replications.
   */
  public static Interval across(List<Ratio> replications, Function<Ratio, Interval> estimator) {
    Ratio totals = EMPTY;
    for (Ratio replication : replications) {
      totals = totals.plus(replication.sumA, replication.sumB);
    }
    return estimator.apply(pooled(replications)).covering(estimator.apply(totals));
  }

  /**
   * A {@link #rate} {@link #across} replications. A single error has to fall in one of them, and so
   * is no sign that they differ.
   */
  public static Interval rateAcross(List<Ratio> replications) {
    Ratio pooled = pooled(replications);
    double errors = Math.min(pooled.sumA, pooled.sumB - pooled.sumA);
    return errors <= 1 ? pooled.rate() : across(replications, Ratio::rate);
  }

  public Ratio plus(double a, double b) {
    return plus(new Ratio(1, a, b, a * a, a * b, b * b));
  }

  public Ratio plus(Ratio other) {
    return new Ratio(
        samples + other.samples,
        sumA + other.sumA,
        sumB + other.sumB,
        sumAa + other.sumAa,
        sumAb + other.sumAb,
        sumBb + other.sumBb);
  }

  /**
   * The ratio of quantities that are never negative, such as NMSE or work. The interval is
   * symmetric in the logarithm, so it stays positive and suits the long upper tail of errors.
   */
  public Interval positive() {
    double ratio = value();
    double factor = ratio == 0 ? 1 : Math.exp(margin() / ratio);
    return new Interval(ratio, ratio / factor, ratio * factor);
  }

  /**
   * The rate of events, a, among trials, b. Errors of one slot come together, so the
   * Clopper–Pearson interval is taken at the number of independent trials that would give the
   * variance seen (Korn and Graubard's method). With no events it is the one-sided 95% bound.
   */
  public Interval rate() {
    double rate = value();
    if (Double.isNaN(rate)) {
      return Interval.UNKNOWN;
    }
    if (rate == 0 || rate == 1) {
      double bound = -Math.expm1(Math.log(2 * TAIL) / sumB);
      return rate == 0 ? new Interval(0, 0, bound) : new Interval(1, 1 - bound, 1);
    }
    if (samples < 2) {
      return Interval.single(rate);
    }
    double trials = Math.min(sumB, rate * (1 - rate) * Math.pow(NORMAL_QUANTILE / margin(), 2));
    double events = rate * trials;
    // Few samples can leave less than one effective event, and a lower end of next to zero. By
    // Markov's inequality, rate * TAIL is a lower bound too, whatever the distribution.

    return new Interval(
        rate,
        Math.max(TAIL * rate, betaQuantile(events, trials - events + 1, TAIL)),
        Math.min(1 - TAIL * (1 - rate), betaQuantile(events + 1, trials - events, 1 - TAIL)));
  }

  public static Ratio pooled(List<Ratio> replications) {
    return replications.stream().reduce(EMPTY, Ratio::plus);
  }

  private double value() {
    return sumB == 0 ? Double.NaN : sumA / sumB;
  }

  private double variance() {
    if (samples < 2) {
      return Double.NaN;
    }
    double ratio = value();
    double residuals = sumAa - 2 * ratio * sumAb + ratio * ratio * sumBb;
    // Equal samples leave only rounding error, of either sign.
    return residuals < 1e-12 * sumAa ? 0 : residuals / (sumB * sumB) * samples / (samples - 1);
  }

  private double margin() {
    return samples < 2
        ? Double.NaN
        : new TDistribution(samples - 1.0).inverseCumulativeProbability(1 - TAIL)
            * Math.sqrt(variance());
  }

  private static double betaQuantile(double alpha, double beta, double probability) {
    return new BetaDistribution(alpha, beta, QUANTILE_ACCURACY)
        .inverseCumulativeProbability(probability);
  }
}
