package dev.grantfree.view.figure;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Font;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FigureFontTest {
  @TempDir Path temp;

  /**
   * Draws a figure into the file that it is given, and another with letters that the font lacks.
   */
  static final class Draw {
    private Draw() {}

    public static void main(String[] files) throws IOException {
      Files.write(Path.of(files[0]), figure("η = 10⁻³").png());
      figure("提案").svg();
      figure("提案").png();
      figure("提案").pdf();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aHostWithNoFontsDrawsTheSamePicture(boolean hasFontconfig) throws Exception {
    Path png = temp.resolve("figure.png");
    ProcessBuilder host =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-Djava.awt.headless=true",
            "-Duser.home=" + temp, // Java remembers the host's fonts there.
            "-cp",
            System.getProperty("java.class.path"),
            Draw.class.getName(),
            png.toString());
    Path noFonts = Files.writeString(temp.resolve("fonts.conf"), "<fontconfig/>");
    host.environment().put("FONTCONFIG_FILE", noFonts.toString());
    host.environment().put("USE_J2D_FONTCONFIG", hasFontconfig ? "yes" : "no");
    Process java = host.redirectErrorStream(true).start();
    String output = new String(java.getInputStream().readAllBytes(), StandardCharsets.UTF_8);

    assertThat(java.waitFor()).as(output).isZero();
    assertThat(png).hasBinaryContent(figure("η = 10⁻³").png());
  }

  @Test
  void svgNamesASecondChoiceOfFont() {
    assertThat(figure("AMP").svg())
        .containsPattern("DejaVu Sans[^\"]*, sans-serif\"")
        .doesNotContainPattern("DejaVu Sans[^\",]*\"");
  }

  @Test
  void lettersThatTheFontLacksAreLeftToTheHost() {
    assertThat(FigureFont.showing("η 10⁻³ × −1", 13).getFamily()).isEqualTo("DejaVu Sans");
    assertThat(FigureFont.showing("提案", 13).getFamily()).isEqualTo(Font.SANS_SERIF);
  }

  private static Figure figure(String name) {
    List<Series.DataPoint> points =
        List.of(Series.DataPoint.of(1, 1e-5), Series.DataPoint.of(2, 0.1));
    return new Figure(
        "f",
        "",
        Axis.linear("x"),
        Axis.log("y"),
        List.of(new Series(name, Series.Style.LINE, points)));
  }
}
