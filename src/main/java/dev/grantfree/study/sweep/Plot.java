package dev.grantfree.study.sweep;

import dev.grantfree.io.config.Section;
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
record Plot(
    Content kind,
    String x,
    Measure y,
    String along,
    Optional<String> panels,
    Appearance appearance) {
  static final String LAYERS = "receiver.layers";

  /** What a figure draws of each point. */
  enum Content {
    /** Its estimate of a measure. */
    POINTS,
    /** Its whole curve of missed detection against false alarm. */
    ROC
  }

  Plot(String x, Measure y, String along) {
    this(Content.POINTS, x, y, along, Optional.empty(), Appearance.USUAL);
  }

  /** Empty for a figure against a key that {@code --set} has {@code pinned} to one value. */
  static Optional<Plot> read(Section figure, Mode mode, List<Point> points, Set<String> pinned) {
    Content kind =
        figure.optional("kind", key -> figure.choice(key, Content.class)).orElse(Content.POINTS);
    figure.allowOnly(
        Stream.concat(Stream.of("kind", "x", "y", "along", "panels"), Appearance.KEYS.stream())
            .toList());
    List<String> measures = mode.measures(points).stream().map(Measure::name).toList();
    List<String> swept = Labels.keys(points);
    List<String> keys = Stream.concat(swept.stream(), pinned.stream()).distinct().toList();
    Optional<String> panels = figure.optional("panels", key -> oneOf(figure, key, keys));
    if (kind == Content.ROC) {
      return Optional.of(roc(figure, panels, points));
    }
    String x = oneOf(figure, "x", Stream.concat(keys.stream(), measures.stream()).toList());
    String y = oneOf(figure, "y", measures);
    String along =
        figure
            .optional("along", key -> oneOf(figure, key, keys))
            .orElse(keys.contains(x) ? x : LAYERS);
    if (!measures.contains(x) && !swept.contains(x)) {
      return Optional.empty();
    }
    return Optional.of(
        new Plot(
            kind,
            x,
            Measures.find(y).orElseThrow(),
            along,
            panels,
            Appearance.read(figure, x, y, points)));
  }

  private static Plot roc(Section figure, Optional<String> panels, List<Point> points) {
    for (String key : List.of("x", "y", "along")) {
      if (figure.has(key)) {
        throw figure.problem(
            key, "does not go with kind = roc, which draws misses against false alarms");
      }
    }
    String x = Measures.FALSE_ALARM.name();
    Measure y = Measures.MISSED_DETECTION;
    return new Plot(Content.ROC, x, y, "", panels, Appearance.read(figure, x, y.name(), points));
  }

  Plot showing(Measure other) {
    return new Plot(kind, x, other, along, panels, appearance);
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
        .flatMap(x -> mode.measures(points).stream().limit(2).map(y -> new Plot(x, y, x)))
        .toList();
  }

  Optional<Measure> measuredX() {
    return Measures.find(x);
  }

  /** Error rates and costs span decades, and so get a logarithmic axis. */
  static Axis axis(Measure measure) {
    boolean linear =
        measure.is(Measure.Trait.HIGHER_IS_BETTER)
            || measure.unit() == Measure.Unit.DECIBELS
            || measure.unit() == Measure.Unit.PER_SLOT;
    return Axis.of(measure.axisLabel(), linear ? Axis.Scale.LINEAR : Axis.Scale.LOG);
  }

  private static String oneOf(Section figure, String key, List<String> allowed) {
    if (allowed.isEmpty()) {
      throw figure.problem(key, "must be a swept key, and the study sweeps none");
    }
    return figure.oneOf(key, allowed);
  }
}
