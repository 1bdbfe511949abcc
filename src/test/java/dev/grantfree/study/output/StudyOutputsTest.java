package dev.grantfree.study.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.io.OutputFiles;
import dev.grantfree.measure.stats.Interval;
import dev.grantfree.view.figure.Axis;
import dev.grantfree.view.figure.Figure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StudyOutputsTest {
  @TempDir Path folder;

  @Test
  void csvFlagsUpperBoundsLeavesTheUnknownEmptyAndDisarmsFormulas() {
    List<ResultRow> rows =
        List.of(
            new ResultRow(
                Map.of("variant", "=1+1"), "nmse-db", new Interval(-45.25, -46, -44.5), 100),
            new ResultRow(Map.of("layers", "8"), "missed-detection", new Interval(0, 0, 0.003), 20),
            new ResultRow(Map.of("layers", "8"), "nmse-db", Interval.UNKNOWN, 0));
    StudyOutputs.write(folder, "t", "", Map.of(), new Findings(rows, List.of(), ""));
    assertThat(folder.resolve("results.csv"))
        .hasContent(
            """
            variant,layers,measure,value,low,high,upper_bound,samples
            '=1+1,,nmse-db,-45.25,-46,-44.5,false,100
            ,8,missed-detection,0,0,0.003,true,20
            ,8,nmse-db,,,,false,
            """);
  }

  @Test
  void titleAndSettingsStayTextInTheReport() {
    StudyOutputs.write(
        folder, "<b>t", "<b>build", Map.of("k", "<b>v"), new Findings(List.of(), List.of(), ""));
    assertThat(folder.resolve("report.html"))
        .content(UTF_8)
        .contains("&lt;b&gt;t", "&lt;b&gt;build", "&lt;b&gt;v")
        .doesNotContain("<b>");
  }

  @Test
  void redrawingDeletesTheFiguresOfTheLastReportButNoOtherFile() throws IOException {
    draw("old", "kept");
    Files.writeString(folder.resolve("figures/mine.pdf"), "");

    draw("kept");

    assertThat(folder.resolve("figures").toFile().list())
        .containsExactlyInAnyOrder("kept.csv", "kept.pdf", "kept.png", "kept.svg", "mine.pdf");
  }

  @Test
  void theFiguresOfAReportFromTheFirstReleaseAreDeletedToo() throws IOException {
    OutputFiles.write(folder.resolve("figures/snr-5-2.png"), "");
    Files.writeString(
        folder.resolve("report.html"),
        "<figcaption class=\"note\">At SNR=5 (figures/snr-5-2.svg)</figcaption>");

    draw();

    assertThat(folder.resolve("figures")).isEmptyDirectory();
  }

  private void draw(String... names) {
    List<Figure> figures =
        Stream.of(names)
            .map(name -> new Figure(name, "", Axis.linear("x"), Axis.linear("y"), List.of()))
            .toList();
    ReportSection section = new ReportSection("", List.of(), figures);
    StudyOutputs.write(folder, "", "", Map.of(), new Findings(List.of(), List.of(section), ""));
  }
}
