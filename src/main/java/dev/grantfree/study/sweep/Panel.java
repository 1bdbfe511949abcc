package dev.grantfree.study.sweep;

import dev.grantfree.measure.stats.Interval;
import dev.grantfree.view.figure.Axis;
import dev.grantfree.view.figure.Series;
import dev.grantfree.view.figure.Series.Style;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Sorts the points of one figure into series. */
final class Panel {
  private final Plot plot;
  private final List<MeasuredPoint> points;
  private final KeyAxis keys;

  Panel(Plot plot, List<MeasuredPoint> points) {
    this.plot = plot;
    this.points = points;
    Stream<String> values = points.stream().map(measured -> measured.point().label(plot.x()));
    this.keys = KeyAxis.of(plot.x(), values.filter(v -> !v.isEmpty()).distinct().toList());
  }

  Axis xAxis() {
    return plot.measuredX().map(Plot::axis).orElse(keys.axis());
  }

  List<Series> series() {
    Map<String, List<MeasuredPoint>> variants = Labels.group(points, m -> m.point().variant());
    return variants.values().stream()
        .flatMap(
            variant -> Labels.group(variant, m -> name(m.point(), variant)).entrySet().stream())
        .map(line -> series(line.getKey(), line.getValue()))
        .toList();
  }

  /** Leaves out the step that the line runs along, and those that all of its variant share. */
  private String name(Point point, List<MeasuredPoint> variant) {
    return Labels.of(
        point,
        step ->
            !step.containsKey(plot.along())
                && !variant.stream().allMatch(other -> other.point().steps().contains(step)));
  }

  private Series series(String name, List<MeasuredPoint> line) {
    MeasuredPoint first = line.get(0);
    boolean oracle = first.point().workload().oracle();
    List<Series.DataPoint> level = level(first.get(plot.y()));
    if (line.size() == 1 && level.size() > 1 && (oracle || !x(first).known())) {
      return new Series(name, oracle ? Style.GUIDE : Style.CURVE, level);
    }
    Stream<Series.DataPoint> drawn =
        line.stream().map(m -> new Series.DataPoint(x(m), m.get(plot.y())));
    if (plot.measuredX().isEmpty()) {
      drawn = drawn.sorted(Comparator.comparingDouble(point -> point.x().value()));
    }
    boolean joined = line.size() > 1 && xAxis().categories().isEmpty();
    Style style = !joined ? Style.POINTS : oracle ? Style.GUIDE : Style.LINE;
    return new Series(name, style, drawn.toList());
  }

  /** A line across the figure, for a bound or for a point that the x axis does not apply to. */
  private List<Series.DataPoint> level(Interval y) {
    return points.stream()
        .filter(measured -> !measured.point().workload().oracle())
        .map(this::x)
        .filter(Interval::known)
        .map(Interval::value)
        .distinct()
        .sorted()
        .map(x -> Series.DataPoint.of(x, y))
        .toList();
  }

  private Interval x(MeasuredPoint measured) {
    if (plot.measuredX().isPresent()) {
      return measured.get(plot.measuredX().get());
    }
    String value = measured.point().label(plot.x());
    return value.isEmpty()
        ? Interval.UNKNOWN
        : Interval.exact(keys.position().applyAsDouble(value));
  }
}
