package dev.grantfree.view.figure;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Shape;
import java.awt.Stroke;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import org.jfree.chart.util.ShapeUtils;

/** Fonts and colours, and the markers and dashes that tell series apart when printed in grey. */
final class Theme {
  /** In the units that figures are drawn in; a column is 3.5 inches. */
  static final int WIDTH = 480;

  /** Of the plot with its axes; a title and the legend add to it. */
  static final int HEIGHT = 340;

  // In a column, these are 8.4 and 7.9 points.
  static final int LABEL_SIZE = 16;
  static final int TICK_SIZE = 15;
  static final Color GRID = new Color(0xe4e4e4);
  static final Stroke THIN = new BasicStroke(0.9f);

  /** Okabe and Ito's, which stay apart under the common forms of colour blindness; as 0xRRGGBB. */
  static final List<Integer> COLOURS =
      List.of(0x0072b2, 0xd55e00, 0x009e73, 0xe69f00, 0xcc79a7, 0x56b4e9, 0x000000);

  private static final List<float[]> DASHES =
      List.of(new float[] {7, 4}, new float[] {2, 3}, new float[] {8, 3, 2, 3});
  private static final List<Shape> MARKERS =
      List.of(
          new Ellipse2D.Double(-3.5, -3.5, 7, 7),
          new Rectangle2D.Double(-3, -3, 6, 6),
          ShapeUtils.createUpTriangle(4),
          ShapeUtils.createDiamond(4.5f),
          ShapeUtils.createDiagonalCross(3, 0.8f),
          ShapeUtils.createRegularCross(4, 1.1f));

  private Theme() {}

  static Color colour(int index) {
    return new Color(COLOURS.get(index % COLOURS.size()));
  }

  static Shape marker(int index) {
    return MARKERS.get(index % MARKERS.size());
  }

  /** Solid for the first of every four. */
  static Stroke line(int index) {
    int pattern = index % (DASHES.size() + 1);
    return pattern == 0 ? new BasicStroke(1.6f) : dashed(pattern - 1, 1.6f);
  }

  static Stroke dashed(int index, float width) {
    float[] dash = DASHES.get(index % DASHES.size());
    return new BasicStroke(width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dash, 0);
  }

  /** The shape, made as wide as a line's entry in a legend so that the names align. */
  static Shape inLegend(Shape shape) {
    Path2D entry = new Path2D.Double();
    for (int side : new int[] {-12, 12}) {
      entry.append(new Rectangle2D.Double(side, 0, 0, 0), false);
    }
    entry.append(shape, false);
    return entry;
  }

  /** A bar with an arrow below it, turned clockwise by so many right angles. */
  static Shape bound(int turns) {
    Path2D arrow = new Path2D.Double();
    arrow.append(new Rectangle2D.Double(-4, -0.6, 8, 1.2), false);
    arrow.append(new Rectangle2D.Double(-0.6, 0.6, 1.2, 6), false);
    arrow.append(ShapeUtils.createTranslatedShape(ShapeUtils.createDownTriangle(3), 0, 9.6), false);
    return AffineTransform.getQuadrantRotateInstance(turns).createTransformedShape(arrow);
  }
}
