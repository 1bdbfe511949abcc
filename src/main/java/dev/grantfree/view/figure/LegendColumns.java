package dev.grantfree.view.figure;

import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import org.jfree.chart.block.Block;
import org.jfree.chart.block.BlockContainer;
import org.jfree.chart.block.FlowArrangement;
import org.jfree.chart.block.RectangleConstraint;
import org.jfree.chart.ui.Size2D;

/** Sets a legend's entries in as many aligned columns as fit, to be read downwards. */
final class LegendColumns extends FlowArrangement {
  private static final long serialVersionUID = 1L;

  @Override
  public Size2D arrange(BlockContainer container, Graphics2D graphics, RectangleConstraint room) {
    List<?> entries = container.getBlocks();
    List<Size2D> sizes = entries.stream().map(e -> ((Block) e).arrange(graphics)).toList();
    double height = sizes.stream().mapToDouble(Size2D::getHeight).max().orElse(0);
    int rows = 1;
    while (rows < sizes.size()
        && left(sizes, rows, sizes.size()) > room.getWidthRange().getUpperBound()) {
      rows++;
    }
    for (int i = 0; i < entries.size(); i++) {
      int row = i % rows;
      Block entry = (Block) entries.get(i);
      double x = left(sizes, rows, i - row);
      entry.setBounds(new Rectangle2D.Double(x, row * height, sizes.get(i).getWidth(), height));
    }
    return new Size2D(left(sizes, rows, sizes.size()), rows * height);
  }

  /** The width of the columns that the first {@code entries} take. */
  private static double left(List<Size2D> sizes, int rows, int entries) {
    double width = 0;
    for (int top = 0; top < entries; top += rows) {
      width +=
          sizes.subList(top, Math.min(top + rows, entries)).stream()
              .mapToDouble(Size2D::getWidth)
              .max()
              .orElse(0);
    }
    return width;
  }
}
