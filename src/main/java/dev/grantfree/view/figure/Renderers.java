package dev.grantfree.view.figure;

import dev.grantfree.view.figure.Series.DataPoint;
import dev.grantfree.view.figure.Series.Style;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Shape;
import java.awt.Stroke;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.function.IntFunction;
import org.jfree.chart.LegendItem;
import org.jfree.chart.renderer.xy.DeviationRenderer;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;

/** The drawing of each style of series. */
final class Renderers {
  private static final float SHADE = 0.18f;
  private static final Color PALE = new Color(0xd9d9d9);

  private Renderers() {}

  /** {@code index} numbers the colour, marker and dash. */
  static XYLineAndShapeRenderer of(Style style, int index, List<DataPoint> points) {
    XYLineAndShapeRenderer renderer =
        switch (style) {
          case LINE, POINTS -> markers(index, points, style == Style.LINE);
          case CURVE -> curve(index);
          case GUIDE -> line(Color.BLACK, Theme.dashed(index, 1.1f));
          case OUTLINE ->
              line(PALE, new BasicStroke(5, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
          case BAND -> band();
        };
    renderer.setLegendLine(new Line2D.Double(-12, 0, 12, 0));
    if (points.size() == 1 && (style == Style.CURVE || style == Style.GUIDE)) {
      renderer.setSeriesShape(0, Theme.marker(index));
      renderer.setSeriesShapesVisible(0, true);
    }
    return renderer;
  }

  /** Arrows that no line joins; {@code shapes} gives each point's. */
  static XYLineAndShapeRenderer bounds(Color colour, Shape inLegend, IntFunction<Shape> shapes) {
    XYLineAndShapeRenderer renderer =
        new XYLineAndShapeRenderer(false, true) {
          @Override
          public Shape getItemShape(int series, int item) {
            return shapes.apply(item);
          }
        };
    renderer.setDrawOutlines(false);
    renderer.setSeriesPaint(0, colour);
    renderer.setLegendShape(0, inLegend);
    return renderer;
  }

  /** White markers with an outline, to lie over those of a series. */
  static XYLineAndShapeRenderer hollow(Color colour, Shape marker) {
    XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(false, true);
    renderer.setUseFillPaint(true);
    renderer.setSeriesFillPaint(0, Color.WHITE);
    renderer.setSeriesPaint(0, colour);
    renderer.setSeriesOutlineStroke(0, Theme.line(0));
    renderer.setSeriesShape(0, marker);
    renderer.setLegendShape(0, Theme.inLegend(marker));
    return renderer;
  }

  private static XYLineAndShapeRenderer markers(int index, List<DataPoint> points, boolean joined) {
    XYErrorRenderer renderer = new XYErrorRenderer();
    renderer.setDefaultLinesVisible(joined);
    renderer.setDrawXError(points.stream().anyMatch(p -> p.x().low() < p.x().high()));
    renderer.setDrawYError(points.stream().anyMatch(p -> p.y().low() < p.y().high()));
    renderer.setErrorStroke(Theme.THIN);
    renderer.setDrawOutlines(false);
    renderer.setSeriesPaint(0, Theme.colour(index));
    renderer.setSeriesShape(0, Theme.marker(index));
    renderer.setSeriesStroke(0, Theme.line(index / Theme.COLOURS.size()));
    return renderer;
  }

  private static XYLineAndShapeRenderer curve(int index) {
    DeviationRenderer renderer = new DeviationRenderer(true, false);
    renderer.setAlpha(SHADE);
    renderer.setSeriesPaint(0, Theme.colour(index));
    renderer.setSeriesFillPaint(0, Theme.colour(index));
    renderer.setSeriesStroke(0, Theme.line(index));
    return renderer;
  }

  private static XYLineAndShapeRenderer line(Color colour, Stroke stroke) {
    XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(true, false);
    renderer.setDrawSeriesLineAsPath(true);
    renderer.setSeriesPaint(0, colour);
    renderer.setSeriesStroke(0, stroke);
    return renderer;
  }

  private static XYLineAndShapeRenderer band() {
    DeviationRenderer renderer =
        new DeviationRenderer(false, false) {
          @Override
          public LegendItem getLegendItem(int dataset, int series) {
            String name = getPlot().getDataset(dataset).getSeriesKey(series).toString();
            Shape patch = new Rectangle2D.Double(-10, -5, 20, 10);
            return new LegendItem(name, null, null, null, patch, PALE);
          }
        };
    renderer.setAlpha(SHADE);
    renderer.setSeriesFillPaint(0, Color.DARK_GRAY);
    return renderer;
  }
}
