package dev.grantfree.view.figure;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.measure.stats.Interval;
import dev.grantfree.view.figure.Series.DataPoint;
import dev.grantfree.view.figure.Series.Style;
import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.xml.sax.InputSource;

class FigureTest {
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
    assertThat(Arrays.stream(middleRow)).contains(Look.colour(0).getRGB());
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
