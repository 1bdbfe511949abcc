package dev.grantfree.study.sweep;

import dev.grantfree.io.config.Section;
import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import dev.grantfree.view.figure.Axis;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * How a study file wants a figure to look.
 *
 * @param name of its files
 * @param title empty for none
 */
record Appearance(
    Optional<String> name, String title, boolean errorBars, AxisChoices x, AxisChoices y) {
  static final Appearance USUAL =
      new Appearance(Optional.empty(), "", true, AxisChoices.NONE, AxisChoices.NONE);
  static final List<String> KEYS = List.of("name", "title", "error-bars", "x-axis", "y-axis");

  /** {@code x} and {@code y} are each a measure's name, or a key that {@code points} sweep. */
  static Appearance read(Section figure, String x, String y, List<Point> points) {
    Optional<String> name = figure.optional("name", figure::text);
    if (name.isPresent() && !name.get().matches("[a-z0-9]+(-[a-z0-9]+){0,20}")) {
      throw figure.problem(
          "name", "must be small letters and digits with hyphens between, as in fig-3");
    }
    return new Appearance(
        name,
        figure.optional("title", figure::text).orElse(""),
        figure.optional("error-bars", figure::flag).orElse(true),
        axis(figure, "x-axis", x, points),
        axis(figure, "y-axis", y, points));
  }

  private static AxisChoices axis(Section figure, String key, String shown, List<Point> points) {
    Optional<Measure> measure = Measures.find(shown);
    if (measure.isPresent()) {
      return AxisChoices.read(figure, key, Plot.axis(measure.get()), scales(measure.get()));
    }
    KeyAxis keys = KeyAxis.among(shown, points);
    boolean positive =
        keys.axis().categories().isEmpty()
            && !keys.axis().label().endsWith("(dB)")
            && points.stream()
                .map(point -> point.label(shown))
                .allMatch(value -> value.isEmpty() || keys.position().applyAsDouble(value) > 0);
    return AxisChoices.read(figure, key, keys.axis(), scales(positive));
  }

  private static Set<Axis.Scale> scales(Measure measure) {
    return measure.unit() == Measure.Unit.SHARE
        ? Set.of(Axis.Scale.values())
        : scales(measure.unit() != Measure.Unit.DECIBELS);
  }

  private static Set<Axis.Scale> scales(boolean positive) {
    return positive
        ? Set.of(Axis.Scale.LINEAR, Axis.Scale.LOG, Axis.Scale.DB)
        : Set.of(Axis.Scale.LINEAR);
  }
}
