package dev.grantfree.view.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.grantfree.api.Simulation;
import dev.grantfree.api.Summary;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.Sums;
import dev.grantfree.measure.Tally;
import dev.grantfree.testing.SlotRecords;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerdictTest {
  @Test
  void theSendersOfALostSlotCountAsMissed() {
    Sums sums = sums(10, 90);

    Verdict verdict = Verdict.of(Measures.MISSED_DETECTION, 0.3, sums);

    assertThat(sums.value(Measures.MISSED_DETECTION)).hasValue(0.25);
    assertThat(verdict.value()).hasValue((10 + 360) / 400.0);
    assertThat(verdict.met()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"0, 990", "5, 995", "10, 1000"})
  void lostSlotsRankAboveEveryLatency(int lost, double millis) {
    assertThat(Verdict.of(Measures.LATENCY_P99_MS, 1, sums(1000, lost)).value())
        .hasValueCloseTo(millis, within(1.0));
  }

  @Test
  void noLimitOnP99IsMetWithOverOnePercentLost() {
    assertThat(Verdict.of(Measures.LATENCY_P99_MS, 1e12, sums(1000, 11)).met()).isFalse();
  }

  @Test
  void aRunThatDropsMostSlotsMissesBothAndSaysWhatItCounted(@TempDir Path out) throws IOException {
    Summary summary =
        Simulation.of(
                "clock=virtual",
                "slots=200",
                "cell.devices=32",
                "cell.pilot-length=16",
                "receiver.algorithm=omp",
                "receiver.cost.overhead=8ms",
                "expect.latency-p99=1s",
                "expect.missed-detection=0.7")
            .run(out);

    assertThat(summary.missedDetection().orElseThrow()).isLessThan(0.7);
    JsonNode verdicts = new ObjectMapper().readTree(summary.json()).get("expect");
    assertThat(verdicts.findValuesAsText("met")).containsExactly("false", "false");
    assertThat(verdicts.get(1).get("value").isNull()).isTrue();
    assertThat(verdicts.get(1).get("lost").asInt()).isGreaterThan(150);
    assertThat(out.resolve("report.html"))
        .content()
        .containsPattern("unbounded, counting \\d+ lost slots as never answered");
  }

  /** The recovered slots take 1 ms, 2 ms and so on. */
  private static Sums sums(int recovered, int lost) {
    Tally tally = Tally.of(Measures.ofRuns());
    for (int slot = 1; slot <= recovered + lost; slot++) {
      tally.add(
          slot <= recovered
              ? SlotRecords.onTime(0, slot, slot * 1_000_000L)
              : SlotRecords.dropped(0, slot));
    }
    return tally.sums();
  }
}
