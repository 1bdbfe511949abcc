package dev.grantfree.study.sweep;

import dev.grantfree.io.config.Section;
import dev.grantfree.io.config.Spelling;
import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import dev.grantfree.view.figure.Axis;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A figure that the study file asks for.
 *
 * @param x a swept key, or the name of a measure
 * @param along the swept key whose values a line joins
 * @param panels a swept key, each of whose values gets a figure of its own
 */
record Plot(String x, Measure y, String along, Optional<String> panels) {
  static final String LAYERS = "receiver.layers";

  /** Empty for a figure against a key that {@code --set} has {@code pinned} to one value. */
  static Optional<Plot> read(Section figure, Mode mode, List<Point> points, Set<String> pinned) {
    figure.allowOnly(List.of("x", "y", "along", "panels"));
    List<String> measures = measures(mode).stream().map(Measure::name).toList();
    List<String> swept = Labels.keys(points);
    List<String> keys = Stream.concat(swept.stream(), pinned.stream()).distinct().toList();
    String x = oneOf(figure, "x", Stream.concat(keys.stream(), measures.stream()).toList());
    String y = oneOf(figure, "y", measures);
    Plot plot =
        new Plot(
            x,
            Measures.ALL.find(y).orElseThrow(),
            figure
                .optional("along", key -> oneOf(figure, key, keys))
                .orElse(keys.contains(x) ? x : LAYERS),
            figure.optional("panels", key -> oneOf(figure, key, keys)));
    return measures.contains(x) || swept.contains(x) ? Optional.of(plot) : Optional.empty();
  }

  /** The mode's first two measures against the swept key with the most values. */
  static List<Plot> usual(Mode mode, List<Point> points) {
    Optional<String> longest =
        points.stream()
            .flatMap(point -> point.steps().stream())
            .flatMap(step -> step.keySet().stream())
            .distinct()
            .max(Comparator.comparingInt(key -> Labels.group(points, p -> p.label(key)).size()));
    return longest.stream()
        .flatMap(
            x -> measures(mode).stream().limit(2).map(y -> new Plot(x, y, x, Optional.empty())))
        .toList();
  }

  Optional<Measure> measuredX() {
    return Measures.ALL.find(x);
  }

  /** All that a mode measures. */
  static List<Measure> measures(Mode mode) {
    return mode == Mode.RECOVERY ? Measures.ofIndependentSlots() : Measures.ofCells();
  }

  /** Error rates and costs span decades, and so get a logarithmic axis. */
  static Axis axis(Measure measure) {
    boolean linear =
        measure.is(Measure.Trait.HIGHER_IS_BETTER)
            || measure.unit() == Measure.Unit.DECIBELS
            || measure.unit() == Measure.Unit.PER_SLOT;
    boolean share = measure.unit() == Measure.Unit.SHARE;
    String label = measure.heading() + (share ? " (share " + measure.note() + ")" : "");
    return linear ? Axis.linear(label) : Axis.log(label);
  }

  private static String oneOf(Section figure, String key, List<String> allowed) {
    String value = figure.text(key);
    if (allowed.contains(value)) {
      return value;
    }
    throw figure.problem(
        key,
        allowed.isEmpty()
            ? "must be a swept key, and the study sweeps none"
            : "must be one of "
                + String.join(", ", allowed)
                + "; the nearest is "
                + Spelling.nearest(value, allowed));
  }
}
