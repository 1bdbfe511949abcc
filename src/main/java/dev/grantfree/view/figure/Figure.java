package dev.grantfree.view.figure;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.jfree.chart.ChartUtils;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

/**
 * A plot of series with their intervals. It bears no title, as a paper gives it a caption.
 *
 * @param name the name of its files, without the extension
 */
public record Figure(String name, String caption, Axis x, Axis y, List<Series> series) {
  private static final int WIDTH = 640;
  private static final int PLOT_HEIGHT = 420;
  private static final int HEIGHT_PER_LEGEND_ENTRY = 7;
  private static final int PNG_SCALE = 3;

  public String svg() {
    SVGGeneratorContext context = SVGGeneratorContext.createDefault(emptyDocument());
    context.setComment(null);
    context.setPrecision(3);
    SVGGraphics2D graphics = new SVGGraphics2D(context, false);
    graphics.setSVGCanvasSize(new Dimension(WIDTH, height()));
    draw(graphics);
    Element root = graphics.getRoot();
    FigureFont.addFallback(root);
    root.setAttribute("viewBox", "0 0 " + WIDTH + " " + height());
    StringWriter text = new StringWriter();
    try {
      graphics.stream(root, text, false, true);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  /** 1,920 pixels wide: over 500 dots an inch in a journal's column. */
  public byte[] png() {
    BufferedImage image =
        new BufferedImage(WIDTH * PNG_SCALE, height() * PNG_SCALE, BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = image.createGraphics();
    graphics.setBackground(Color.WHITE);
    graphics.clearRect(0, 0, image.getWidth(), image.getHeight());
    graphics.scale(PNG_SCALE, PNG_SCALE);
    draw(graphics);
    graphics.dispose();
    try {
      return ChartUtils.encodeAsPNG(image);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void draw(Graphics2D graphics) {
    graphics.setRenderingHint(
        RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
    Charts.of(this).draw(graphics, new Rectangle2D.Double(0, 0, WIDTH, height()));
  }

  private int height() {
    return PLOT_HEIGHT + HEIGHT_PER_LEGEND_ENTRY * series.size();
  }

  private static Document emptyDocument() {
    try {
      return DocumentBuilderFactory.newInstance().newDocumentBuilder().newDocument();
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException(e);
    }
  }
}
