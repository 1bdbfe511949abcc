package dev.grantfree.view.figure;

import java.util.List;

/**
 * An axis of a figure.
 *
 * @param from the lowest value shown, or NaN to fit the data; likewise {@code to}
 * @param categories if any, the names of the positions 0, 1, 2, ...
 */
public record Axis(
    String label, boolean logarithmic, double from, double to, List<String> categories) {
  public static Axis linear(String label) {
    return new Axis(label, false, Double.NaN, Double.NaN, List.of());
  }

  public static Axis log(String label) {
    return new Axis(label, true, Double.NaN, Double.NaN, List.of());
  }

  public static Axis categories(String label, List<String> names) {
    return new Axis(label, false, -0.5, names.size() - 0.5, names);
  }

  public Axis between(double lowest, double highest) {
    return new Axis(label, logarithmic, lowest, highest, categories);
  }

  boolean canShow(double value) {
    return Double.isFinite(value) && (!logarithmic || value > 0);
  }
}
