package dev.grantfree.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportedChoiceTest {
  @TempDir Path out;

  @Test
  void aChoiceNamesItsThresholdRuleAndRefitOnceWhereverItIsShown() throws IOException {
    String text = run("algorithm = du-psista, period = 1, threshold = fixed, refit = 2");

    assertThat(choice().get("threshold").asText()).isEqualTo("fixed");
    assertThat(choice().get("refit_rounds").asInt()).isEqualTo(2);
    assertThat(text).contains("P=1 T=3 threshold=fixed refit=2 in 100% of slots");
    assertThat(out.resolve("run/report.html"))
        .content()
        .contains(">P=1 T=3 threshold=fixed refit=2<");
  }

  @Test
  void terminalAndReportGiveTheSameShareWhereSlotsAreDropped() throws IOException {
    String text = run("algorithm = amp, cost.overhead = 4ms, budget = 5ms");

    assertThat(text).contains("dropped", " in 100% of recovered slots");
    assertThat(out.resolve("run/report.html"))
        .content()
        .containsPattern("T=3</td><td[^>]*>\\d+</td><td[^>]*>100%");
  }

  @Test
  void whatAnAlgorithmLacksIsNullAndUnsaid() throws IOException {
    String text = run("algorithm = amp");

    assertThat(choice().get("threshold").isNull()).isTrue();
    assertThat(choice().get("refit_rounds").isNull()).isTrue();
    assertThat(choice().get("sketch").asText()).isEqualTo("none");
    assertThat(text).doesNotContain("threshold=", "refit=");
  }

  private String run(String receiver) throws IOException {
    String scenario =
        "clock = virtual, slots = 10, dashboard.enabled = off, receiver.layers = 3\n"
            + "cell { devices = 32, pilot-length = 16 }, receiver { "
            + receiver
            + " }";
    Path file = Files.writeString(out.resolve("given.conf"), scenario);
    return Invocation.succeeding("run", file, "--out", out.resolve("run")).out();
  }

  private JsonNode choice() throws IOException {
    return new ObjectMapper().readTree(out.resolve("run/summary.json").toFile()).at("/choices/0");
  }
}
