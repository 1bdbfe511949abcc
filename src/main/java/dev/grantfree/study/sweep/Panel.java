package dev.grantfree.study.sweep;

import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.stats.Interval;
import dev.grantfree.view.figure.Axis;
import dev.grantfree.view.figure.Series;
import dev.grantfree.view.figure.Series.Style;
import dev.grantfree.view.html.Units;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Sorts the points of one figure into series. */
final class Panel {
  private static final double NEAR_ONE = 0.95;

  private final Plot plot;
  private final List<MeasuredPoint> points;
  private final KeyAxis keys;

  Panel(Plot plot, List<MeasuredPoint> points) {
    this.plot = plot;
    this.points = points;
    this.keys = KeyAxis.among(plot.x(), points.stream().map(MeasuredPoint::point).toList());
  }

  Axis xAxis() {
    return plot.measuredX().map(this::axis).orElse(keys.axis());
  }

  Axis yAxis() {
    return axis(plot.y());
  }

  List<Series> series() {
    List<Series> all = new ArrayList<>();
    for (List<MeasuredPoint> variant : Labels.group(points, m -> m.point().variant()).values()) {
      Function<Point, String> names =
          Labels.among(
              variant.stream().map(MeasuredPoint::point).toList(),
              step -> !step.containsKey(plot.along()));
      Labels.group(variant, m -> names.apply(m.point()))
          .forEach(
              (name, line) ->
                  all.add(
                      plot.kind() == Plot.Content.ROC
                          ? roc(name, line.get(0))
                          : series(name, MeasuredPoint.distinct(line, plot.x()))));
    }
    return all;
  }

  private Axis axis(Measure measure) {
    Axis usual = Plot.axis(measure);
    if (measure.equals(Measures.MISSED_AT_FALSE_ALARM)) {
      List<Double> rates =
          points.stream()
              .map(m -> m.point().workload().settings().getDouble("receiver.false-alarm"))
              .distinct()
              .limit(2)
              .toList();
      return rates.size() == 1
          ? Axis.log("Missed at " + Units.percent(rates.get(0)) + " false alarms")
          : usual;
    }
    boolean nearOne =
        measure.unit() == Measure.Unit.SHARE
            && measure.is(Measure.Trait.HIGHER_IS_BETTER)
            && points.stream().anyMatch(m -> m.get(measure).value() > NEAR_ONE);
    return nearOne ? Axis.of(usual.label(), Axis.Scale.NEAR_ONE) : usual;
  }

  /** Past the first rate with no misses, the curve would only repeat that bound. */
  private static Series roc(String name, MeasuredPoint measured) {
    List<Series.DataPoint> curve = measured.roc();
    long withMisses = curve.stream().takeWhile(point -> !point.y().upperBound()).count();
    return new Series(
        name,
        measured.point().workload().oracle() ? Style.GUIDE : Style.CURVE,
        curve.stream().limit(withMisses + 1).toList());
  }

  private Series series(String name, List<MeasuredPoint> line) {
    MeasuredPoint first = line.get(0);
    boolean oracle = first.point().workload().oracle();
    List<Series.DataPoint> level = level(first.get(plot.y()));
    if (line.size() == 1 && level.size() > 1 && (oracle || !x(first).known())) {
      // A row of arrows would look like a floor as much as a line does.
      boolean bound = yAxis().isBound(first.get(plot.y()));
      return new Series(
          name,
          oracle ? Style.GUIDE : Style.CURVE,
          level.subList(bound ? level.size() - 1 : 0, level.size()));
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
