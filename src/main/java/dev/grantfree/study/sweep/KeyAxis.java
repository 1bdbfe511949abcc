package dev.grantfree.study.sweep;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigValueFactory;
import dev.grantfree.view.figure.Axis;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.lang3.math.NumberUtils;

/**
 * Places the values of a swept key on an axis: numbers and times by their size, and anything else
 * side by side.
 */
record KeyAxis(Axis axis, ToDoubleFunction<String> position) {
  private static final double NANOS_PER_MILLI = 1e6;

  static KeyAxis among(String key, List<Point> points) {
    return of(
        key,
        points.stream()
            .map(point -> point.label(key))
            .filter(v -> !v.isEmpty())
            .distinct()
            .toList());
  }

  static KeyAxis of(String key, List<String> values) {
    String label = Labels.axis(key);
    if (values.stream().allMatch(value -> Double.isFinite(number(value)))) {
      return key.matches(".*-dbm?(-hz)?")
          ? new KeyAxis(Axis.linear(label), KeyAxis::number)
          : sized(label, values, KeyAxis::number);
    }
    if (values.stream().allMatch(value -> Double.isFinite(millis(value)))) {
      // Times as short as a delay spread would be unreadable in milliseconds.
      return values.stream().allMatch(value -> millis(value) <= 0.01)
          ? sized(label + " (ns)", values, value -> NANOS_PER_MILLI * millis(value))
          : sized(label + " (ms)", values, KeyAxis::millis);
    }
    return new KeyAxis(Axis.categories(label, values), values::indexOf);
  }

  /** Logarithmic where the values crowd at the low end, as 1, 2, 4, 8, 16 do. */
  private static KeyAxis sized(String label, List<String> values, ToDoubleFunction<String> size) {
    double[] sizes = values.stream().mapToDouble(size).sorted().toArray();
    double least = Arrays.stream(sizes).min().orElse(0);
    double most = Arrays.stream(sizes).max().orElse(0);
    boolean logarithmic =
        least > 0 && most >= 10 * least && sizes[(sizes.length - 1) / 2] < most / 3;
    return new KeyAxis(logarithmic ? Axis.log(label) : Axis.linear(label), size);
  }

  private static double number(String value) {
    // Java would read the time "1d" as a number.
    return value.matches(".*\\d") ? NumberUtils.toDouble(value, Double.NaN) : Double.NaN;
  }

  private static double millis(String value) {
    try {
      return ConfigValueFactory.fromAnyRef(value).atKey("time").getDuration("time").toNanos()
          / NANOS_PER_MILLI;
    } catch (ConfigException e) {
      return Double.NaN;
    }
  }
}
