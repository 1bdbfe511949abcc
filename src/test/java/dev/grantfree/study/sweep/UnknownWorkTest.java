package dev.grantfree.study.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.core.Registry;
import dev.grantfree.link.Detectors;
import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.stats.Ratio;
import dev.grantfree.receiver.Baseline;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.study.output.Findings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A detector that would win every front, if the work that it is charged were believed. */
class UnknownWorkTest {
  private static final DetectorFactory UNSTATED =
      Baseline.of(
          "unstated",
          Set.of(),
          List.of(1),
          (asked, belief, progress) ->
              () ->
                  (observation, decision) -> {
                    Arrays.fill(decision.scores(), 0);
                    decision.finishDetection(observation.energy(), 1);
                    decision.markWorkUnknown();
                  });
  private static final String CELL =
      "cell { devices = 32, pilot-length = 16 }, slots = 40, clock = virtual, dashboard.enabled = off\n";
  private static final String STUDY =
      CELL
          + "study { timed = off, replications = 1, figures = [], grid.receiver.algorithm = [unstated, omp] }";

  @TempDir Path folder;
  private final Registry.Addition added = Detectors.ALL.add(UNSTATED);

  @AfterEach
  void takeItOffTheList() {
    added.close();
  }

  @Test
  void aStudyLeavesItsWorkEmpty() throws IOException {
    Findings findings = findings(STUDY, TrialExecutor.local());

    assertThat(findings.rows())
        .filteredOn(row -> row.measure().equals("multiply-adds"))
        .extracting(row -> row.result().known())
        .containsExactly(false, true);
    assertThat(findings.summary()).contains("work is not known at 1 of 2 points (unstated)");
    assertThat(front(findings)).singleElement().asString().contains("omp");
  }

  @Test
  void theLatencyThatTheVirtualClockGivesItIsOnNoFront() throws IOException {
    Findings findings = findings(STUDY + "\nstudy.mode = cell", TrialExecutor.local());

    assertThat(findings.summary())
        .contains("work is not known at 1 of 2 points (unstated). The virtual clock");
    assertThat(front(findings)).singleElement().asString().contains("omp");
  }

  @Test
  void aSearchForCapacityWarnsToo() throws IOException {
    String search =
        CELL
            + "receiver.algorithm = unstated, expect.on-time = 0.5\n"
            + "study { replications = 1, capacity { key = cell.antennas, from = 1, to = 2 } }";

    assertThat(findings(search, TrialExecutor.local()).summary())
        .contains("work is not known at 1 of 1 points");
  }

  @ParameterizedTest
  @CsvSource({"true, 1", "false, 2"})
  void aScriptIsOnTheFrontOnlyIfItsTrialSaysThatItsWorkIsKnown(
      boolean ofEarlierRelease, int onFront) throws IOException {
    Findings findings =
        findings(
            STUDY.replace(
                "unstated",
                "\"" + Path.of("simulation/detectors/matched_filter.py").toAbsolutePath() + "\""),
            trial -> {
              boolean script = trial.scenario().receiver().script().isPresent();
              Map<Measure, Ratio> sums = new HashMap<>();
              sums.put(Measures.MULTIPLY_ADDS, Ratio.EMPTY.plus(script ? 1 : 9, 1));
              sums.put(Measures.MISSED_DETECTION, Ratio.EMPTY.plus(script ? 9 : 1, 100));
              sums.put(Measures.FALSE_ALARM, Ratio.EMPTY.plus(1, 1000));
              if (!ofEarlierRelease) {
                sums.put(Measures.UNKNOWN_WORK, Ratio.EMPTY.plus(0, 1));
              }
              return TrialResult.of(1, sums);
            });

    assertThat(front(findings)).hasSize(onFront).anyMatch(row -> row.contains("omp"));
    assertThat(findings.summary().contains("work is not known")).isEqualTo(ofEarlierRelease);
  }

  @ParameterizedTest
  @CsvSource({"unstated, 1", "omp, 0"})
  void aRunWarnsOnlyOfWorkThatIsUnknown(String algorithm, int warnings) {
    assertThat(
            Run.of(Scenario.parse(CELL).with("receiver.algorithm", algorithm)).execute().warnings())
        .filteredOn(warning -> warning.contains("work is not known"))
        .hasSize(warnings);
  }

  /** The rows of the report's table that are marked as on a front. */
  private static Stream<String> front(Findings findings) {
    return Stream.of(findings.sections().get(0).content().get(0).markup().split("<tr>"))
        .filter(row -> row.contains("badge"));
  }

  private Findings findings(String text, TrialExecutor executor) throws IOException {
    return StudyFiles.findings(text, executor, folder);
  }
}
