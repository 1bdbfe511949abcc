package dev.grantfree.view.figure;

import de.rototor.pdfbox.graphics2d.PdfBoxGraphics2D;
import de.rototor.pdfbox.graphics2d.PdfBoxGraphics2DFontTextDrawer;
import java.awt.Font;
import java.awt.FontMetrics;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.apache.pdfbox.pdfwriter.compress.CompressParameters;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDFont;
import org.apache.pdfbox.pdmodel.font.PDType0Font;
import org.apache.pdfbox.util.Matrix;
import org.jspecify.annotations.Nullable;

/** Draws a chart as vectors on a page of its own size. */
final class Pdf {
  /** 3.5 inches, the column of IEEE's journals. */
  private static final float COLUMN_POINTS = 252;

  private Pdf() {}

  static byte[] of(Chart chart) {
    try (PDDocument document = new PDDocument();
        InputStream font = FigureFont.open()) {
      PdfBoxGraphics2D graphics = new PdfBoxGraphics2D(document, Theme.WIDTH, chart.height());
      graphics.setFontTextDrawer(new OwnFont(PDType0Font.load(document, font)));
      chart.draw(graphics);
      graphics.dispose();

      float scale = COLUMN_POINTS / Theme.WIDTH;
      PDPage page = new PDPage(new PDRectangle(COLUMN_POINTS, scale * chart.height()));
      document.addPage(page);
      try (PDPageContentStream content = new PDPageContentStream(document, page)) {
        content.transform(Matrix.getScaleInstance(scale, scale));
        content.drawForm(graphics.getXFormObject());
      }
      // The default comes from the clock, and would make a redrawn figure a changed file.
      document.setDocumentId(0L);
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      // Object streams would need PDF 1.6, which pdfTeX includes only with a warning.
      document.save(bytes, CompressParameters.NO_COMPRESSION);
      return bytes.toByteArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Text in any other font becomes outlines, so that the file never needs a font that it lacks. */
  private static final class OwnFont extends PdfBoxGraphics2DFontTextDrawer {
    private final PDFont embedded;

    OwnFont(PDFont embedded) {
      this.embedded = embedded;
    }

    @Override
    protected @Nullable PDFont mapFont(Font font, IFontTextDrawerEnv environment) {
      return FigureFont.isOwn(font) ? embedded : null;
    }

    /** Those of the other formats, so that all are laid out alike. */
    @Override
    public FontMetrics getFontMetrics(Font font, IFontTextDrawerEnv environment) {
      return Chart.unrounded(environment.getCalculationGraphics()).getFontMetrics(font);
    }
  }
}
