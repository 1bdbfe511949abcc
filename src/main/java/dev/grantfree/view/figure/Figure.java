package dev.grantfree.view.figure;

import dev.grantfree.measure.stats.Interval;
import dev.grantfree.view.html.Html;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.apache.commons.io.function.Uncheck;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

/**
 * A plot of series with their intervals.
 *
 * @param name the name of its files, without the extension
 * @param title drawn above the plot; mostly empty, as a paper gives it a caption
 */
public record Figure(
    String name,
    String caption,
    Axis x,
    Axis y,
    List<Series> series,
    String title,
    boolean errorBars) {
  private static final int PNG_SCALE = 4;

  public Figure(String name, String caption, Axis x, Axis y, List<Series> series) {
    this(name, caption, x, y, series, "", true);
  }

  /** One page, as wide as a journal's column, with its font embedded. */
  public byte[] pdf() {
    return Pdf.of(Chart.of(this));
  }

  /** A line for each point. */
  public String csv() {
    return FigureCsv.of(this);
  }

  /** The figure in a page, with {@code note} below it. */
  public Html html(String note) {
    return Html.element(
        "figure",
        Html.image("image/svg+xml", svg().getBytes(StandardCharsets.UTF_8), caption),
        Html.element("figcaption.note", note));
  }

  public String svg() {
    SVGGeneratorContext context = SVGGeneratorContext.createDefault(emptyDocument());
    context.setComment(null);
    context.setPrecision(3);
    SVGGraphics2D graphics = new SVGGraphics2D(context, false);
    Chart chart = Chart.of(this);
    graphics.setSVGCanvasSize(new Dimension(Theme.WIDTH, chart.height()));
    chart.draw(graphics);
    Element root = graphics.getRoot();
    FigureFont.addFallback(root);
    root.setAttribute("viewBox", "0 0 " + Theme.WIDTH + " " + chart.height());
    StringWriter text = new StringWriter();
    Uncheck.run(() -> graphics.stream(root, text, false, true));
    return text.toString();
  }

  /** 1,920 pixels wide: over 500 dots an inch in a journal's column. */
  public byte[] png() {
    Chart chart = Chart.of(this);
    BufferedImage image =
        new BufferedImage(
            Theme.WIDTH * PNG_SCALE, chart.height() * PNG_SCALE, BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = image.createGraphics();
    graphics.setBackground(Color.WHITE);
    graphics.clearRect(0, 0, image.getWidth(), image.getHeight());
    graphics.scale(PNG_SCALE, PNG_SCALE);
    chart.draw(graphics);
    graphics.dispose();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    // ImageIO's own stream goes through a temporary file, which it closes when a signal comes.
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      ImageIO.write(image, "png", out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Where a value is drawn on one of the two axes, with its bar if there are any. */
  Interval place(Axis axis, Interval value) {
    Interval place = axis.place(value);
    return errorBars ? place : Interval.exact(place.value());
  }

  /** Whether no error was counted at the point, on either axis. */
  boolean isBound(Series.DataPoint point) {
    return x.isBound(point.x()) || y.isBound(point.y());
  }

  boolean hasWeightedPoints() {
    return series.stream()
        .flatMap(one -> one.points().stream())
        .anyMatch(Series.DataPoint::weighted);
  }

  List<Series.DataPoint> visible(Series one) {
    return one.points().stream()
        .filter(point -> x.canShow(point.x()) && y.canShow(point.y()))
        .toList();
  }

  private static Document emptyDocument() {
    try {
      return DocumentBuilderFactory.newInstance().newDocumentBuilder().newDocument();
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException(e);
    }
  }
}
