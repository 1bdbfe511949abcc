package dev.grantfree.study.sweep;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigValue;
import dev.grantfree.io.config.Section;
import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import dev.grantfree.study.StudyFile;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * A study's {@code capacity} block: the key whose largest value is sought at which {@code expect}
 * holds.
 *
 * @param whole whether only whole numbers are tried
 * @param precision the share by which the values that bracket the capacity may differ at the end
 */
record Capacity(
    StudyFile file, String key, double from, double to, boolean whole, double precision) {
  static final String KEY = "capacity";

  private static final double USUAL_PRECISION = 0.05;
  private static final MathContext DIGITS = new MathContext(4);

  /** Checks both ends of the range at every point. */
  static Capacity read(StudyFile file, List<Point> points) {
    Section block = file.block().section(KEY);
    block.allowOnly(List.of("key", "from", "to", "precision"));
    Capacity capacity =
        new Capacity(
            file,
            block.text("key"),
            block.number("from", 1e-12, 1e12),
            block.number("to", 1e-12, 1e12),
            (block.text("from") + block.text("to")).matches("\\d+"),
            block.optionalNumber("precision", 0.005, 1).orElse(USUAL_PRECISION));
    String key = capacity.key;
    if (!key.matches("[\\w-]+(\\.[\\w-]+)*")) {
      throw block.problem("key", "must be a scenario's setting, such as cell.devices");
    }
    if (capacity.to <= capacity.from) {
      throw block.problem("to", "must be above from");
    }
    if (file.block().has("figures")) {
      throw file.block()
          .problem("figures", "does not go with capacity, which draws what expect limits");
    }
    if (Labels.keys(points).contains(key) || file.overrides().hasPath(key)) {
      throw block.problem("key", "is " + key + ", which the grid, a variant or --set fixes");
    }
    for (Point point : points) {
      if (limited(point).isEmpty()) {
        throw file.block().problem(KEY, "needs a limit in expect, such as expect.delivered = 0.99");
      }
      for (double end : List.of(capacity.from, capacity.to)) {
        String idle = capacity.at(point, end).workload().unused().get(key);
        if (idle != null) {
          throw block.problem("key", "is " + key + ", which has no effect " + idle);
        }
      }
    }
    return capacity;
  }

  /** Whether a search reads a setting that other studies ignore. */
  static boolean reads(StudyFile file, String setting) {
    return file.block().has(KEY) && setting.startsWith("expect.");
  }

  /** The measures that a point's {@code expect} sets a limit to. */
  static List<Measure> limited(Point point) {
    Config settings = point.workload().settings();
    return Measures.ofRuns(point.workload().classes()).stream()
        .filter(measure -> settings.hasPath(measure.limitKey()))
        .toList();
  }

  /** The point with the key at {@code value}. */
  Point at(Point point, double value) {
    // With the block's origin, a refusal names its file and line.
    ConfigValue setting =
        ConfigFactory.parseString("value = " + spelt(value))
            .getValue("value")
            .withOrigin(file.settings().getValue("study.capacity.key").origin());
    Config settings = point.workload().settings().withValue(key, setting);
    List<Map<String, String>> steps = new ArrayList<>(point.steps());
    steps.add(Map.of(key, spelt(value)));
    return new Point(point.variant(), point.fixed(), steps, Workload.of(Mode.CELL, settings, file));
  }

  /** The geometric middle of two values; empty once they are close enough. */
  OptionalDouble between(double low, double high) {
    double middle = Math.sqrt(low * high);
    double rounded =
        whole ? Math.rint(middle) : BigDecimal.valueOf(middle).round(DIGITS).doubleValue();
    return high > low * (1 + precision) && rounded > low && rounded < high
        ? OptionalDouble.of(rounded)
        : OptionalDouble.empty();
  }

  static String spelt(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
