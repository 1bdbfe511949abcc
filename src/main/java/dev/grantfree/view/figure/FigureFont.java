package dev.grantfree.view.figure;

import java.awt.Font;
import java.awt.FontFormatException;
import java.awt.font.FontRenderContext;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/**
 * DejaVu Sans from the class path, so that figures need no font on the host and look alike on all.
 */
final class FigureFont {
  private static final String RESOURCE = "/net/sf/jasperreports/fonts/dejavu/DejaVuSans.ttf";
  private static final Font FONT = load();
  private static final FontRenderContext UNROUNDED = new FontRenderContext(null, true, true);
  private static final double SMALLEST = 8;

  private FigureFont() {}

  static Font ofSize(float points) {
    return FONT.deriveFont(points);
  }

  /** The same, unless it lacks a letter of {@code text}, which the host's fonts may have. */
  static Font showing(String text, int points) {
    return FONT.canDisplayUpTo(text) < 0
        ? ofSize(points)
        : new Font(Font.SANS_SERIF, Font.PLAIN, points);
  }

  /**
   * A font that shows all of {@code texts}, made smaller if one would be longer than {@code room}.
   */
  static Font fitting(List<String> texts, int points, double room) {
    Font font = showing(String.join("", texts), points);
    double longest =
        texts.stream()
            .mapToDouble(text -> font.getStringBounds(text, UNROUNDED).getWidth())
            .max()
            .orElse(0);
    return longest <= room
        ? font
        : font.deriveFont((float) Math.max(SMALLEST, Math.floor(points * room / longest)));
  }

  static boolean isOwn(Font font) {
    return font.getName().equals(FONT.getName());
  }

  static InputStream open() {
    return Objects.requireNonNull(FigureFont.class.getResourceAsStream(RESOURCE));
  }

  /** An SVG only names its font, so a viewer that lacks it is given a second choice. */
  static void addFallback(Element svg) {
    NodeList elements = svg.getElementsByTagName("*");
    for (int i = 0; i < elements.getLength(); i++) {
      Element element = (Element) elements.item(i);
      String family = element.getAttribute("font-family");
      if (family.contains(FONT.getFamily())) {
        element.setAttribute("font-family", family + ", sans-serif");
      }
    }
  }

  private static Font load() {
    try {
      Path file = temporaryFile(".ttf");
      try (InputStream bytes = open()) {
        Files.copy(bytes, file, StandardCopyOption.REPLACE_EXISTING);
      }
      try {
        return Font.createFont(Font.TRUETYPE_FONT, file.toFile());
      } catch (InternalError | RuntimeException hostHasNoFonts) {
        configureAsOnlyFont(file);
        return Font.createFont(Font.TRUETYPE_FONT, file.toFile());
      }
    } catch (IOException | FontFormatException e) {
      throw new IllegalStateException("cannot load the figures' font", e);
    }
  }

  /** Java loads no font at all until it has a default one, from fontconfig or from such a file. */
  private static void configureAsOnlyFont(Path font) throws IOException {
    Properties settings = new Properties();
    settings.setProperty("version", "1");
    settings.setProperty("sequence.allfonts", "default");
    settings.setProperty("allfonts.default", "figures");
    settings.setProperty("filename.figures", font.toString());
    Path file = temporaryFile(".properties");
    try (OutputStream out = Files.newOutputStream(file)) {
      settings.store(out, null);
    }
    System.setProperty("sun.awt.fontconfig", file.toString());
  }

  private static Path temporaryFile(String suffix) throws IOException {
    Path file = Files.createTempFile("grantfree-font", suffix);
    file.toFile().deleteOnExit();
    return file;
  }
}
