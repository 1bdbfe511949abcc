package dev.grantfree.view.figure;

import dev.grantfree.measure.stats.Interval;
import dev.grantfree.view.figure.Series.DataPoint;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.List;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.block.RectangleConstraint;
import org.jfree.chart.plot.DatasetRenderingOrder;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.title.LegendTitle;
import org.jfree.chart.title.TextTitle;
import org.jfree.chart.title.Title;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.data.Range;

/** A figure laid out as a JFreeChart, to be drawn on any kind of page. */
record Chart(JFreeChart drawing, int height) {
  private static final int MOST_LEGEND_ENTRIES = 40;
  private static final RectangleInsets PADDING = new RectangleInsets(4, 0, 2, 8);

  static Chart of(Figure figure) {
    XYPlot plot = emptyPlot(figure);
    SeriesPlotter.add(figure, plot);
    JFreeChart chart = new JFreeChart(null, null, plot, false);
    chart.setBackgroundPaint(Color.WHITE);
    chart.setPadding(PADDING);
    List<Title> extras = new ArrayList<>();
    if (!figure.title().isEmpty()) {
      extras.add(
          new TextTitle(figure.title(), FigureFont.showing(figure.title(), Theme.LABEL_SIZE)));
    }
    if (plot.getLegendItems().getItemCount() > 0) {
      extras.add(legend(plot, figure.series().stream().map(Series::name).toList()));
    }
    extras.forEach(chart::addSubtitle);
    return new Chart(chart, Theme.HEIGHT + extras.stream().mapToInt(Chart::heightOf).sum());
  }

  void draw(Graphics2D graphics) {
    drawing.draw(unrounded(graphics), new Rectangle2D.Double(0, 0, Theme.WIDTH, height));
  }

  private static Title legend(XYPlot plot, List<String> names) {
    Font font = FigureFont.fitting(names, names.size() > 6 ? 13 : 14, Theme.WIDTH - 60);
    Title title = new TextTitle("Too many series to name here; see the figure's CSV.", font);
    if (names.size() <= MOST_LEGEND_ENTRIES) {
      LegendTitle legend = new LegendTitle(plot, new LegendColumns(), new LegendColumns());
      legend.setItemFont(font);
      legend.setLegendItemGraphicPadding(new RectangleInsets(1, 2, 1, 2));
      legend.setItemLabelPadding(new RectangleInsets(1, 3, 1, 8));
      title = legend;
    }
    title.setPosition(RectangleEdge.BOTTOM);
    return title;
  }

  private static int heightOf(Title title) {
    Graphics2D graphics =
        unrounded(new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB).createGraphics());
    RectangleConstraint room =
        new RectangleConstraint(
            new Range(0, PADDING.trimWidth(Theme.WIDTH)), new Range(0, 10 * Theme.HEIGHT));
    double height = title.arrange(graphics, room).getHeight();
    graphics.dispose();
    return (int) Math.ceil(height);
  }

  /** Text is then measured alike in all formats. */
  static Graphics2D unrounded(Graphics2D graphics) {
    graphics.setRenderingHint(
        RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
    return graphics;
  }

  private static XYPlot emptyPlot(Figure figure) {
    List<DataPoint> points =
        figure.series().stream().flatMap(s -> figure.visible(s).stream()).toList();
    List<Interval> xs = points.stream().map(p -> figure.place(figure.x(), p.x())).toList();
    List<Interval> ys = points.stream().map(p -> figure.place(figure.y(), p.y())).toList();
    ValueAxis x = Axes.fitted(figure.x(), xs, Theme.WIDTH - 90);
    ValueAxis y = Axes.fitted(figure.y(), ys, Theme.HEIGHT - 55);
    XYPlot plot = new XYPlot(null, x, y, null);
    plot.setInsets(new RectangleInsets(4, 2, 2, 12));
    plot.setDatasetRenderingOrder(DatasetRenderingOrder.FORWARD);
    plot.setOutlinePaint(Color.BLACK);
    plot.setOutlineStroke(Theme.THIN);
    plot.setDomainGridlinePaint(Theme.GRID);
    plot.setRangeGridlinePaint(Theme.GRID);
    plot.setDomainGridlineStroke(Theme.THIN);
    plot.setRangeGridlineStroke(Theme.THIN);
    return plot;
  }
}
