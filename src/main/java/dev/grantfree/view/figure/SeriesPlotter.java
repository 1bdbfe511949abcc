package dev.grantfree.view.figure;

import dev.grantfree.measure.stats.Interval;
import dev.grantfree.view.figure.Series.DataPoint;
import dev.grantfree.view.figure.Series.Style;
import java.awt.Color;
import java.awt.Shape;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.util.ShapeUtils;
import org.jfree.data.Range;
import org.jfree.data.xy.XYIntervalSeries;
import org.jfree.data.xy.XYIntervalSeriesCollection;

/**
 * Puts a figure's series on a plot. A point with no errors is only a bound, so it becomes an arrow
 * and breaks its line: joined, such points would look like an error floor.
 */
final class SeriesPlotter {
  private static final String BOUND = "No errors: 95% bound";

  private static final String WEIGHTED = "Hollow: weighted";

  /** Bounds from equally many trials coincide, so such arrows are set a little apart. */
  private static final double ASIDE = 6;

  private static final double MOST_ASIDE = 28;

  private final Figure figure;
  private final XYPlot plot;
  private final Map<DataPoint, List<Series>> boundsByPlace = new HashMap<>();
  private int datasets;

  private SeriesPlotter(Figure figure, XYPlot plot) {
    this.figure = figure;
    this.plot = plot;
    for (Series series : figure.series()) {
      for (DataPoint point : arrows(series)) {
        boundsByPlace.computeIfAbsent(placed(point), any -> new ArrayList<>()).add(series);
      }
    }
  }

  static void add(Figure figure, XYPlot plot) {
    new SeriesPlotter(figure, plot).addAll();
  }

  private void addAll() {
    int coloured = 0;
    int guides = 0;
    for (Series series : figure.series()) {
      int index = series.style() == Style.GUIDE ? guides++ : coloured;
      coloured += series.style().coloured() ? 1 : 0;
      addSeries(series, index);
    }
    if (figure.hasWeightedPoints()) {
      addDataset(WEIGHTED, List.of(), Renderers.hollow(Color.GRAY, Theme.marker(0)), true);
    }
    if (!boundsByPlace.isEmpty()) {
      Shape arrow = legendArrow();
      addDataset(BOUND, List.of(), Renderers.bounds(Color.GRAY, arrow, item -> arrow), true);
    }
  }

  private void addSeries(Series series, int index) {
    List<DataPoint> arrows = arrows(series);
    List<List<DataPoint>> lines = lines(series);
    boolean named = !series.name().isEmpty();
    for (int i = 0; i < lines.size(); i++) {
      List<DataPoint> line = lines.get(i).stream().map(this::placed).toList();
      addDataset(series.name(), line, Renderers.of(series.style(), index, line), named && i == 0);
    }
    Color colour = series.style().coloured() ? Theme.colour(index) : Color.BLACK;
    List<DataPoint> weighted =
        figure.visible(series).stream().filter(DataPoint::weighted).map(this::placed).toList();
    if (!weighted.isEmpty() && series.style() != Style.OUTLINE) {
      addDataset(series.name(), weighted, Renderers.hollow(colour, Theme.marker(index)), false);
    }
    if (!arrows.isEmpty()) {
      addDataset(
          series.name(),
          arrows.stream().map(this::placed).toList(),
          Renderers.bounds(colour, legendArrow(), item -> arrow(arrows.get(item), series)),
          named && lines.isEmpty());
    }
  }

  /** The stretches between bounds. */
  private List<List<DataPoint>> lines(Series series) {
    List<List<DataPoint>> lines = new ArrayList<>(List.of(new ArrayList<>()));
    for (DataPoint point : figure.visible(series)) {
      if (figure.isBound(point)) {
        lines.add(new ArrayList<>());
      } else {
        lines.get(lines.size() - 1).add(point);
      }
    }
    lines.removeIf(List::isEmpty);
    return lines;
  }

  private List<DataPoint> arrows(Series series) {
    boolean measured = series.style() != Style.OUTLINE && series.style() != Style.BAND;
    return figure.visible(series).stream()
        .filter(point -> measured && figure.isBound(point))
        .toList();
  }

  private Shape arrow(DataPoint point, Series series) {
    List<Series> here = boundsByPlace.getOrDefault(placed(point), List.of(series));
    double aside =
        (here.indexOf(series) - (here.size() - 1) / 2.0)
            * Math.min(ASIDE, MOST_ASIDE / here.size());
    return figure.y().isBound(point.y())
        ? ShapeUtils.createTranslatedShape(Theme.bound(turns(figure.y())), aside, 0)
        : ShapeUtils.createTranslatedShape(Theme.bound(turns(figure.x()) + 1), 0, aside);
  }

  private Shape legendArrow() {
    return Theme.inLegend(Theme.bound(turns(figure.y())));
  }

  private static int turns(Axis axis) {
    return axis.scale() == Axis.Scale.NEAR_ONE ? 2 : 0;
  }

  private DataPoint placed(DataPoint point) {
    return new DataPoint(
        within(figure.place(figure.x(), point.x()), plot.getDomainAxis().getRange()),
        within(figure.place(figure.y(), point.y()), plot.getRangeAxis().getRange()));
  }

  /** The ends stop at the frame, as a logarithmic axis has no place for zero. */
  private static Interval within(Interval place, Range frame) {
    return Double.isNaN(place.low())
        ? Interval.exact(place.value())
        : new Interval(
            place.value(),
            Math.min(place.value(), frame.constrain(place.low())),
            Math.max(place.value(), frame.constrain(place.high())));
  }

  private void addDataset(
      String name, List<DataPoint> points, XYLineAndShapeRenderer renderer, boolean inLegend) {
    XYIntervalSeries data = new XYIntervalSeries(name, false, true);
    for (DataPoint point : points) {
      Interval x = point.x();
      Interval y = point.y();
      data.add(x.value(), x.low(), x.high(), y.value(), y.low(), y.high());
    }
    XYIntervalSeriesCollection dataset = new XYIntervalSeriesCollection();
    dataset.addSeries(data);
    renderer.setDefaultSeriesVisibleInLegend(inLegend);
    plot.setDataset(datasets, dataset);
    plot.setRenderer(datasets++, renderer);
  }
}
