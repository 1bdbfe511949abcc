package dev.grantfree.study.sweep;

import dev.grantfree.core.Names;
import dev.grantfree.io.config.Section;
import dev.grantfree.io.config.Spelling;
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
    List<String> measures = Measure.of(mode).stream().map(Names::of).toList();
    List<String> swept = Labels.keys(points);
    List<String> keys = Stream.concat(swept.stream(), pinned.stream()).distinct().toList();
    String x = oneOf(figure, "x", Stream.concat(keys.stream(), measures.stream()).toList());
    String y = oneOf(figure, "y", measures);
    Plot plot =
        new Plot(
            x,
            Names.parse(Measure.class, y).orElseThrow(),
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
            x -> Measure.of(mode).stream().limit(2).map(y -> new Plot(x, y, x, Optional.empty())))
        .toList();
  }

  Optional<Measure> measuredX() {
    return Names.parse(Measure.class, x);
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
