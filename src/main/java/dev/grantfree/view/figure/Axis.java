package dev.grantfree.view.figure;

import dev.grantfree.measure.stats.Interval;
import java.util.List;

/**
 * An axis of a figure.
 *
 * @param from the lowest value shown, in dB on that scale, or NaN to fit the data; likewise {@code
 *     to}
 * @param categories if any, the names of the positions 0, 1, 2, ...
 */
public record Axis(String label, Scale scale, double from, double to, List<String> categories) {

  /** How values are spread along an axis. */
  public enum Scale {
    LINEAR,
    LOG,
    /** Ten times the logarithm of a power. */
    DB,
    /** For shares: 90%, 99% and 99.9% lie equally far apart. */
    NEAR_ONE
  }

  public static Axis of(String label, Scale scale) {
    return new Axis(label, scale, Double.NaN, Double.NaN, List.of());
  }

  public static Axis linear(String label) {
    return of(label, Scale.LINEAR);
  }

  public static Axis log(String label) {
    return of(label, Scale.LOG);
  }

  public static Axis categories(String label, List<String> names) {
    return new Axis(label, Scale.LINEAR, -0.5, names.size() - 0.5, names);
  }

  public Axis between(double lowest, double highest) {
    return new Axis(label, scale, lowest, highest, categories);
  }

  /** Whether what is drawn, which near one is the share that is lacking, goes by its logarithm. */
  public boolean logarithmic() {
    return scale == Scale.LOG || scale == Scale.NEAR_ONE;
  }

  /** Whether no error was counted, so that only one end of the interval says anything. */
  public boolean isBound(Interval value) {
    return errors(value).upperBound();
  }

  /** Where a value is drawn; a bound, at its telling end. */
  Interval place(Interval value) {
    Interval errors = errors(value);
    return inUnit(errors.upperBound() ? Interval.exact(errors.high()) : errors);
  }

  Interval inUnit(Interval value) {
    return scale == Scale.DB ? value.decibels() : value;
  }

  boolean canShow(Interval value) {
    double place = place(value).value();
    return Double.isFinite(place) && (!logarithmic() || place > 0);
  }

  private Interval errors(Interval value) {
    return scale == Scale.NEAR_ONE ? value.map(share -> 1 - share) : value;
  }
}
