package dev.grantfree.view.figure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.measure.stats.Interval;
import dev.grantfree.view.figure.Series.DataPoint;
import dev.grantfree.view.figure.Series.Style;
import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.font.PDFont;
import org.apache.pdfbox.text.PDFTextStripper;
import org.apache.pdfbox.text.TextPosition;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.XYDataset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.xml.sax.InputSource;

class FigureTest {
  private static final Interval NO_ERRORS = new Interval(0, 0, 1e-3);

  @ParameterizedTest
  @EnumSource(names = {"LINE", "CURVE", "GUIDE"})
  void pointsWithNoErrorsAreDrawnButNeverJoined(Style style) {
    List<DataPoint> points =
        List.of(
            DataPoint.of(1, 0.2),
            DataPoint.of(2, 0.1),
            DataPoint.of(3, NO_ERRORS),
            DataPoint.of(4, NO_ERRORS),
            DataPoint.of(5, 0.01));
    XYPlot plot = Chart.of(figure("a", style, points)).drawing().getXYPlot();

    List<String> layers = new ArrayList<>();
    for (int i = 0; i < plot.getDatasetCount(); i++) {
      XYDataset data = plot.getDataset(i);
      layers.add(
          (((XYLineAndShapeRenderer) plot.getRenderer(i)).getItemLineVisible(0, 0)
                  ? "joined "
                  : "apart ")
              + IntStream.range(0, data.getItemCount(0))
                  .mapToObj(item -> data.getYValue(0, item))
                  .toList());
    }
    assertThat(layers)
        .containsExactly("joined [0.2, 0.1]", "joined [0.01]", "apart [0.001, 0.001]", "apart []");
    assertThat(plot.getLegendItems().getItemCount()).isEqualTo(2);
  }

  @Test
  void anAxisNearOneTellsTheNinesApartAndReachesALowerBound() throws Exception {
    List<DataPoint> points =
        List.of(DataPoint.of(1, 0.5), DataPoint.of(2, new Interval(1, 0.9999, 1)));
    Figure figure =
        new Figure(
            "f",
            "",
            Axis.linear("x"),
            Axis.of("y", Axis.Scale.NEAR_ONE),
            List.of(new Series("", Style.LINE, points)));
    assertThat(texts(figure)).contains("90%", "99%", "99.9%", "99.99%", "No errors: 95% bound");
  }

  @Test
  void anEndThatWasSetStaysEvenBeyondAllValues() {
    ValueAxis axis =
        Axes.fitted(Axis.log("y").between(10, Double.NaN), List.of(Interval.exact(0.1)), 300);
    assertThat(axis.getLowerBound()).isCloseTo(10, within(1e-6));
  }

  @Test
  void pdfIsAColumnWideWithItsTextInAnEmbeddedFontAndAlwaysTheSame() throws Exception {
    Figure figure = figure("η = 10⁻³", Style.LINE, List.of(DataPoint.of(1, 1), DataPoint.of(2, 9)));
    try (PDDocument pdf = Loader.loadPDF(figure.pdf())) {
      assertThat(pdf.getPage(0).getMediaBox().getWidth()).isEqualTo(3.5f * 72);
      List<PDFont> fonts = new ArrayList<>();
      PDFTextStripper reader =
          new PDFTextStripper() {
            @Override
            protected void processTextPosition(TextPosition letter) {
              fonts.add(letter.getFont());
              super.processTextPosition(letter);
            }
          };
      assertThat(reader.getText(pdf)).contains("η = 10⁻³");
      assertThat(fonts).isNotEmpty().allMatch(PDFont::isEmbedded);
    }
    assertThat(figure.pdf()).isEqualTo(figure.pdf());
  }

  @Test
  void csvMarksBoundsAndDisarmsFormulas() {
    assertThat(
            figure(
                    "=1+1",
                    Style.LINE,
                    List.of(
                        DataPoint.of(1, new Interval(0.2, 0.1, 0.3)), DataPoint.of(2, NO_ERRORS)))
                .csv())
        .isEqualTo(
            """
      series,x,x_low,x_high,y,y_low,y_high,bound
      '=1+1,1,1,1,0.2,0.1,0.3,false
      '=1+1,2,2,2,0,0,0.001,true
      """);
  }

  @Test
  void logarithmicAxisIsLabelledAtDecadesAndReachesAnUpperBound() throws Exception {
    List<DataPoint> points =
        List.of(DataPoint.of(1, 0.2), DataPoint.of(2, new Interval(0, 0, 1e-5)));
    assertThat(texts(figure("AMP", Style.LINE, points))).contains("10⁻¹", "10⁻³", "10⁻⁵");
  }

  @Test
  void narrowLogarithmicAxisStillHasSeveralLabels() throws Exception {
    List<DataPoint> points = List.of(DataPoint.of(1, 1.18e6), DataPoint.of(2, 2.12e6));
    assertThat(texts(figure("AMP", Style.LINE, points))).contains("1.2×10⁶", "1.6×10⁶", "2×10⁶");
  }

  @Test
  void namesStayTextInTheSvg() throws Exception {
    String name = "<script>η & λ</script>";
    assertThat(texts(figure(name, Style.CURVE, List.of(DataPoint.of(1, 1))))).contains(name);
  }

  @Test
  void valuesThatCannotBeShownAreLeftOutInEveryStyle() throws Exception {
    List<DataPoint> points =
        List.of(
            DataPoint.of(1, Interval.UNKNOWN),
            DataPoint.of(2, -1),
            DataPoint.of(3, Double.POSITIVE_INFINITY));
    for (Style style : Style.values()) {
      assertThat(figure("a", style, points).svg()).isEqualTo(figure("a", style, List.of()).svg());
    }
  }

  @Test
  void pngIsFitForPrintAndShowsTheSeries() throws Exception {
    byte[] png = figure("", Style.LINE, List.of(DataPoint.of(1, 1), DataPoint.of(2, 9))).png();
    var image = ImageIO.read(new ByteArrayInputStream(png));
    int[] middleRow = image.getRGB(0, image.getHeight() / 2, 1920, 1, null, 0, 1920);
    assertThat(Arrays.stream(middleRow)).contains(Theme.colour(0).getRGB());
  }

  private static Figure figure(String name, Style style, List<DataPoint> points) {
    return new Figure(
        "f", "", Axis.linear("x"), Axis.log("y"), List.of(new Series(name, style, points)));
  }

  private static List<String> texts(Figure figure) throws Exception {
    var parser = DocumentBuilderFactory.newInstance().newDocumentBuilder();
    parser.setEntityResolver((publicId, systemId) -> new InputSource(new StringReader("")));
    var nodes =
        parser.parse(new InputSource(new StringReader(figure.svg()))).getElementsByTagName("text");
    return IntStream.range(0, nodes.getLength())
        .mapToObj(i -> nodes.item(i).getTextContent())
        .toList();
  }
}
