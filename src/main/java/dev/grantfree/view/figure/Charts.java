package dev.grantfree.view.figure;

import dev.grantfree.measure.stats.Interval;
import dev.grantfree.view.figure.Series.DataPoint;
import dev.grantfree.view.figure.Series.Style;
import java.awt.Color;
import java.util.List;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.DatasetRenderingOrder;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.title.LegendTitle;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.data.Range;
import org.jfree.data.xy.XYIntervalSeries;
import org.jfree.data.xy.XYIntervalSeriesCollection;

/** Lays a figure out as a JFreeChart. */
final class Charts {
  private Charts() {}

  static JFreeChart of(Figure figure) {
    XYPlot plot = emptyPlot(figure);
    int coloured = 0;
    int guides = 0;
    for (int i = 0; i < figure.series().size(); i++) {
      Series series = figure.series().get(i);
      List<DataPoint> points = visible(figure, series);
      int look = series.style() == Style.GUIDE ? guides++ : coloured;
      coloured += series.style().coloured() ? 1 : 0;
      plot.setDataset(i, dataset(series.name(), points, plot));
      plot.setRenderer(i, Renderers.of(series.style(), look, points));
    }
    JFreeChart chart = new JFreeChart(null, Look.LABEL, plot, false);
    chart.setBackgroundPaint(Color.WHITE);
    chart.setPadding(new RectangleInsets(6, 0, 2, 12));
    if (figure.series().stream().anyMatch(series -> !series.name().isEmpty())) {
      chart.addLegend(legend(plot, figure.series().stream().map(Series::name).toList()));
    }
    return chart;
  }

  private static LegendTitle legend(XYPlot plot, List<String> names) {
    LegendTitle legend = new LegendTitle(plot, new LegendColumns(), new LegendColumns());
    legend.setPosition(RectangleEdge.BOTTOM);
    legend.setItemFont(Look.small(names));
    legend.setLegendItemGraphicPadding(new RectangleInsets(2, 4, 2, 4));
    legend.setItemLabelPadding(new RectangleInsets(1, 3, 1, 12));
    return legend;
  }

  private static XYPlot emptyPlot(Figure figure) {
    List<DataPoint> points =
        figure.series().stream().flatMap(s -> visible(figure, s).stream()).toList();
    ValueAxis x = Axes.fitted(figure.x(), points.stream().map(DataPoint::x).toList());
    ValueAxis y = Axes.fitted(figure.y(), points.stream().map(DataPoint::y).toList());
    XYPlot plot = new XYPlot(null, x, y, null);
    plot.setDatasetRenderingOrder(DatasetRenderingOrder.FORWARD);
    plot.setOutlinePaint(Color.BLACK);
    plot.setOutlineStroke(Look.THIN);
    plot.setDomainGridlinePaint(Look.GRID);
    plot.setRangeGridlinePaint(Look.GRID);
    plot.setDomainGridlineStroke(Look.THIN);
    plot.setRangeGridlineStroke(Look.THIN);
    return plot;
  }

  private static List<DataPoint> visible(Figure figure, Series series) {
    return series.points().stream()
        .filter(p -> figure.x().canShow(Axes.position(p.x())))
        .filter(p -> figure.y().canShow(Axes.position(p.y())))
        .toList();
  }

  private static XYIntervalSeriesCollection dataset(
      String name, List<DataPoint> points, XYPlot plot) {
    XYIntervalSeries data = new XYIntervalSeries(name, false, true);
    for (DataPoint point : points) {
      Interval x = drawn(point.x(), plot.getDomainAxis().getRange());
      Interval y = drawn(point.y(), plot.getRangeAxis().getRange());
      data.add(x.value(), x.low(), x.high(), y.value(), y.low(), y.high());
    }
    XYIntervalSeriesCollection dataset = new XYIntervalSeriesCollection();
    dataset.addSeries(data);
    return dataset;
  }

  /** The ends stop at the frame, as a logarithmic axis has no place for zero. */
  private static Interval drawn(Interval interval, Range range) {
    double position = Axes.position(interval);
    return interval.upperBound() || Double.isNaN(interval.low())
        ? Interval.exact(position)
        : new Interval(position, range.constrain(interval.low()), range.constrain(interval.high()));
  }
}
