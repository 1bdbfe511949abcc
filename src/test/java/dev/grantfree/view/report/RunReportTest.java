package dev.grantfree.view.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunReportTest {
  private static final Scenario SMALL =
      Scenario.of(
          "clock=virtual",
          "slots=200",
          "cell.devices=128",
          "cell.pilot-length=64",
          "receiver.layers=6",
          "receiver.period=1",
          "dashboard.enabled=off");

  @TempDir Path folder;

  @Test
  void theVerdictNamesTheExpectationThatWasMissed() throws IOException {
    String report = report(SMALL.with("expect.on-time", 0.5).with("expect.nmse-db", -200));

    assertThat(report)
        .contains("Expectations missed", "out of bounds: nmse-db.", "✓ met", "≤ −200.0 dB");
  }

  @Test
  void aRunWithNoResultsShowsDashesRatherThanZeros() throws IOException {
    String report = report(SMALL.with("receiver.budget", "1us"));

    assertThat(report)
        .contains(
            "Falling behind",
            "Missed</span><strong>–</strong>",
            "Latency, p99</span><strong>–</strong>");
    assertThat(report.substring(report.indexOf("id=\"data\""))).doesNotContain("NaN", "Infinity");
  }

  @Test
  void settingsStayTextAndTheTokenStaysSecret() throws IOException {
    String report =
        report(SMALL.with("dashboard.host", "\"</pre><b>\"").with("dashboard.token", "swordfish"));

    assertThat(report).contains("&lt;/pre&gt;&lt;b&gt;").doesNotContain("<b>", "swordfish");
  }

  private String report(Scenario scenario) throws IOException {
    Run.of(scenario).into(folder).execute();
    return Files.readString(folder.resolve("report.html"));
  }
}
