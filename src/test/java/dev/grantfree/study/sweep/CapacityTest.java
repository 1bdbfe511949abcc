package dev.grantfree.study.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.core.BadInputException;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.stats.Interval;
import dev.grantfree.measure.stats.Ratio;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.study.Runner;
import dev.grantfree.study.StudyFolder;
import dev.grantfree.study.output.Findings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CapacityTest {
  private static final String STUDY =
      "access.scheme = two-step, expect.delivered = 0.99, slots = 100\n"
          + "study.capacity { key = cell.devices, from = 10, to = 1000, precision = 0.005 }\n";

  @TempDir Path path;

  @Test
  void theCapacityIsTheMeanOfTheReplicationsWithStudentsIntervalAndTheLastStep()
      throws IOException {
    Findings findings = search(STUDY, trial -> 90 + 10 * trial.replication());
    Interval found = findings.rows().get(0).result();
    double margin = 4.303 * 10 / Math.sqrt(3);
    assertThat(found.value()).isEqualTo(100);
    assertThat(found.low()).isCloseTo(100 - margin, within(0.01));
    assertThat(found.high()).isCloseTo(101 + margin, within(0.01));
    assertThat(findings.summary())
        .containsPattern("100 \\[75.2, 126] +delivered")
        .doesNotContain("No effect");
    assertThat(search(STUDY, trial -> 0).summary())
        .as("from the stored trials")
        .isEqualTo(findings.summary());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"9 | none, from 10 up", "10 | 10 [10, 11]", "1000 | at least 1000"})
  void theEndsOfTheRangeAreTriedBeforeTheyAreReported(int limit, String words) throws IOException {
    assertThat(search(STUDY, trial -> limit).summary()).contains(words);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "study.capacity.key = cell.device | the nearest is cell.devices",
        "study.capacity.key = cell.antennas | has no effect with access.scheme = two-step",
        "study.capacity.to = 5 | must be above from",
        "study.capacity.from = 1.5 | cell.devices must be a whole number",
        "study.grid.cell.devices = [1, 2] | a variant or --set fixes",
        "expect.delivered = null | needs a limit in expect",
        "study.mode = recovery | needs mode = cell",
        "study.warm-up = 100 | a whole number from 0 to 99"
      })
  void aSearchThatCannotWorkIsRefusedBeforeAnyTrial(String line, String message) {
    assertThatThrownBy(() -> SweepPlan.read(StudyFiles.of(STUDY + line)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "seed = 1 | 20",
        "study.warm-up = 7 | 7",
        "traffic.alarms.at-slots = [5] | 5",
        "traffic.model = beta-burst | 0"
      })
  void theWarmUpLeavesOutOnlyAStartThatIsSteady(String line, long slots) throws IOException {
    assertThat(SweepPlan.read(StudyFiles.of(STUDY + line)).points().get(0).workload().warmUp())
        .isEqualTo(slots);
  }

  /** One device has a packet in every slot, and each is answered after exactly 4 ms. */
  @ParameterizedTest
  @CsvSource({"4ms, 1, 76", "3999us, 0, 77"})
  void aCellTrialJudgesThePacketsBetweenItsWarmUpAndThoseWhoseTimeIsNotUp(
      String time, int share, int packets) {
    Scenario cell =
        Scenario.of(
            "clock=virtual",
            "dashboard.enabled=off",
            "slots=100",
            "cell.devices=1",
            "traffic.activity=1",
            "access={scheme=two-step, period=1ms, detection=1, repeat.chance=0}",
            "expect.delivered-within={share=0.9, time=" + time + "}");
    TrialResult result = CellTrial.run(cell, 20);
    Ratio inTime = result.ratio(Measures.DELIVERED_WITHIN).orElseThrow();
    assertThat(result.slots()).isEqualTo(80);
    assertThat(List.of(inTime.sumA(), inTime.sumB()))
        .containsExactly(1.0 * share * packets, 1.0 * packets);
    assertThat(result.ratio(Measures.ACCESS_DELAY_MS).orElseThrow().positive().value())
        .isEqualTo(4);
    assertThat(result.unmet()).hasSize(1 - share);
  }

  private Findings search(String text, ToIntFunction<Trial> limit) throws IOException {
    Sweep sweep =
        new Sweep(
            StudyFiles.of(text),
            trial ->
                TrialResult.of(1, Map.of())
                    .withUnmet(
                        trial.scenario().cell().devices() <= limit.applyAsInt(trial)
                            ? List.of()
                            : List.of("delivered")));
    try (StudyFolder folder = StudyFolder.open(path, sweep.settings())) {
      return sweep.run(new Runner(folder, 2, progress -> {}));
    }
  }
}
