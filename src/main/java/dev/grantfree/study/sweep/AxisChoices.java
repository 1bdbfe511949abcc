package dev.grantfree.study.sweep;

import dev.grantfree.core.Names;
import dev.grantfree.io.config.Section;
import dev.grantfree.view.figure.Axis;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;

/**
 * What a study file says about one axis of a figure.
 *
 * @param min NaN to fit the data; likewise {@code max}
 */
record AxisChoices(Optional<String> label, Optional<Axis.Scale> scale, double min, double max) {
  static final AxisChoices NONE =
      new AxisChoices(Optional.empty(), Optional.empty(), Double.NaN, Double.NaN);

  private static final double LARGEST = 1e100;

  /** Of an axis that would be {@code usual}, and whose values suit the scales {@code allowed}. */
  static AxisChoices read(Section figure, String key, Axis usual, Set<Axis.Scale> allowed) {
    if (!figure.has(key)) {
      return NONE;
    }
    Section axis = figure.section(key);
    axis.allowOnly(List.of("label", "scale", "min", "max"));
    Optional<Axis.Scale> scale = axis.optional("scale", k -> axis.choice(k, Axis.Scale.class));
    if (scale.isPresent() && !allowed.contains(scale.get())) {
      throw axis.problem(
          "scale",
          "does not suit the values of \""
              + usual.label()
              + "\"; take "
              + allowed.stream().sorted().map(Names::of).collect(Collectors.joining(" or ")));
    }
    Axis drawn =
        new Axis(
            usual.label(), scale.orElse(usual.scale()), Double.NaN, Double.NaN, usual.categories());
    double min = end(axis, "min", drawn);
    double max = end(axis, "max", drawn);
    if (max - min <= 1e-6 * Math.abs(max)) {
      throw axis.problem("max", "must be above min");
    }
    // The scale that the ends were checked for must not give way to one that the results suggest.
    boolean ends = axis.has("min") || axis.has("max");
    return new AxisChoices(
        axis.optional("label", axis::text), ends ? Optional.of(drawn.scale()) : scale, min, max);
  }

  Axis applyTo(Axis usual) {
    Axis.Scale chosen = scale.orElse(usual.scale());
    return new Axis(
        label.orElse(chosen == Axis.Scale.DB ? inDecibels(usual.label()) : usual.label()),
        chosen,
        Double.isNaN(min) ? usual.from() : min,
        Double.isNaN(max) ? usual.to() : max,
        usual.categories());
  }

  private static String inDecibels(String label) {
    return label.endsWith(")") ? StringUtils.chop(label) + ", dB)" : label + " (dB)";
  }

  private static double end(Section axis, String key, Axis drawn) {
    double end = axis.optionalNumber(key, -LARGEST, LARGEST).orElse(Double.NaN);
    if (axis.has(key) && !drawn.categories().isEmpty()) {
      throw axis.problem(key, "needs an axis of numbers or times");
    }
    if (drawn.scale() == Axis.Scale.LOG && end < 1 / LARGEST) {
      throw axis.problem(key, "must be above 0 on a logarithmic axis; or set scale = linear");
    }
    if (drawn.scale() == Axis.Scale.NEAR_ONE && (end < 0 || end >= 1)) {
      throw axis.problem(key, "must be a share below 1, such as 0.999, with scale = near-one");
    }
    return end;
  }
}
