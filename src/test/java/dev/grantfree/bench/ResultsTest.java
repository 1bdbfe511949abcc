package dev.grantfree.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.List;
import org.junit.jupiter.api.Test;

class ResultsTest {
  private final Results results =
      new Results(
          1,
          "17",
          new Limits("plain loops", 4e10, 2e10),
          List.of(new ContenderResult("8 x 4", "amp", "gram", -20.0, null, 100, 50, 1e6)),
          List.of(Target.atLeast(3, "x", "Lead", 2.5), Target.atMost(3, "s", "Training", 2.5)),
          List.of());

  @Test
  void theTextShowsSharesOfThePeakAndWhichTargetsWereMissed() {
    assertThat(results.toText())
        .containsPattern("100 +25% +50 +50%")
        .containsPattern("Lead .* MISSED")
        .containsPattern("Training .* met");
  }

  @Test
  void theFileNamesItsFormatAndEachVerdict() throws Exception {
    JsonNode json = new ObjectMapper().readTree(results.toJson());

    assertThat(json.get("format").asInt()).isEqualTo(1);
    assertThat(json.at("/rows/0/single_micros").asDouble()).isEqualTo(100);
    assertThat(json.findValuesAsText("met")).containsExactly("false", "true");
  }
}
