package dev.grantfree.study.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.measure.stats.Interval;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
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
}
