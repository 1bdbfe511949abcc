package dev.grantfree.measure.stats;

import dev.grantfree.core.Text;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.DoubleUnaryOperator;

/**
 * An estimate and its 95% confidence interval. NaN marks what the samples cannot tell: everything
 * if there were none, the two ends if there was one.
 *
 * @param weighted whether it comes from importance sampling
 */
public record Interval(double value, double low, double high, boolean weighted) {
  /** Follows a weighted estimate in tables. */
  public static final String WEIGHTED_MARK = "*";

  public static final Interval UNKNOWN = new Interval(Double.NaN, Double.NaN, Double.NaN);
  private static final double ROUNDING = 1e-12;

  public Interval(double value, double low, double high) {
    this(value, low, high, false);
  }

  /** A figure that is known, not estimated. */
  public static Interval exact(double value) {
    return new Interval(value, value, value);
  }

  /** A single observation, whose spread is unknown. */
  public static Interval single(double value) {
    return new Interval(value, Double.NaN, Double.NaN);
  }

  public boolean known() {
    return !Double.isNaN(value);
  }

  /** Whether nothing was counted, so that only {@link #high} says anything. */
  public boolean upperBound() {
    return value == 0 && low == 0 && high > 0;
  }

  /** The interval of a function that only rises or only falls. */
  public Interval map(DoubleUnaryOperator monotone) {
    double one = monotone.applyAsDouble(low);
    double other = monotone.applyAsDouble(high);
    return new Interval(
        monotone.applyAsDouble(value), Math.min(one, other), Math.max(one, other), weighted);
  }

  /** A ratio of equal sums, added up in different orders, gives 0 dB and not 1e-15. */
  public Interval decibels() {
    return map(power -> Math.abs(power - 1) < ROUNDING ? 0 : 10 * Math.log10(power));
  }

  /** This estimate, with ends that also cover the other's where those are known. */
  public Interval covering(Interval other) {
    if (Double.isNaN(other.low)) {
      return this;
    }
    return Double.isNaN(low)
        ? new Interval(value, other.low, other.high)
        : new Interval(value, Math.min(low, other.low), Math.max(high, other.high));
  }

  /** For people: "0.0123 [0.0110, 0.0137]", or "&lt; 3.00e-05" for an upper bound. */
  public String describe() {
    return (describeValue() + " " + describeEnds()).strip();
  }

  public String describeValue() {
    return upperBound() ? "< " + rounded(high) : rounded(value) + (weighted ? WEIGHTED_MARK : "");
  }

  /** Empty where they add nothing. */
  public String describeEnds() {
    return upperBound() || Double.isNaN(low) || low == high
        ? ""
        : "[" + rounded(low) + ", " + rounded(high) + "]";
  }

  private static String rounded(double number) {
    if (!Double.isFinite(number)) {
      return Double.isNaN(number) ? "n/a" : number > 0 ? "∞" : "-∞";
    }
    double size = Math.abs(number);
    if (size != 0 && (size < 1e-4 || size >= 1e12)) {
      return Text.format("%.2e", number);
    }
    if (size >= 1e4) {
      int thousands = (int) Math.log10(size) / 3;
      return rounded(number / Math.pow(1000, thousands)) + "kMG".charAt(thousands - 1);
    }
    // A share just below one keeps the digits that tell it from one.
    int digits =
        size > 0.9 && size < 1 ? Math.max(4, Math.min(7, 1 - (int) Math.log10(1 - size))) : 3;
    return new BigDecimal(number).round(new MathContext(digits)).toPlainString();
  }
}
