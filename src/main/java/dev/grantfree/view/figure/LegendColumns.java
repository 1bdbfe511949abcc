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
    double width = sizes.stream().mapToDouble(Size2D::getWidth).max().orElse(1);
    double height = sizes.stream().mapToDouble(Size2D::getHeight).max().orElse(0);
    double columns = Math.max(1, Math.floor(room.getWidthRange().getUpperBound() / width));
    int rows = (int) Math.ceil(entries.size() / columns);
    for (int i = 0; i < entries.size(); i++) {
      int column = i / rows;
      ((Block) entries.get(i))
          .setBounds(
              new Rectangle2D.Double(
                  column * width, (i % rows) * height, sizes.get(i).getWidth(), height));
    }
    return new Size2D(Math.ceil(entries.size() / (double) rows) * width, rows * height);
  }
}
