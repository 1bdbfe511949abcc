package dev.grantfree.study.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.fail;
import static org.assertj.core.api.Assertions.tuple;

import dev.grantfree.measure.Measures;
import dev.grantfree.measure.stats.Interval;
import dev.grantfree.measure.stats.WeightedRate;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.study.output.Findings;
import dev.grantfree.study.output.ResultRow;
import dev.grantfree.study.output.StudyOutputs;
import dev.grantfree.view.figure.Figure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RareMissesTest {
  private static final String CELL =
      """
      cell { devices = 24, pilot-length = 12, antennas = 4, channel = rayleigh }
      traffic.activity = 0.1
      receiver { algorithm = genie, false-alarm = 0.01 }
      slots = 600
      study { rare-misses = on, replications = 1, timed = off }
      """;
  private static final String AT_RATE = Measures.MISSED_AT_FALSE_ALARM.name();

  private final TrialExecutor executor = TrialExecutor.local();

  @TempDir private Path folder;

  /**
   * With orthogonal pilots, a device's energy is Gamma(antennas) if it is silent, and 1 + SNR times
   * that if it sends. The threshold rests on only 28 false alarms, so its own error counts too.
   */
  @Test
  void theIntervalCoversTheExactRateOfALoneSender() {
    Scenario cell =
        Scenario.parse(
            """
                cell { devices = 8, pilot-length = 8, pilots = dft, antennas = 4, channel = rayleigh, snr-db = 10 }
                traffic.senders = 1, slots = 400
                receiver { algorithm = genie, false-alarm = 0.01 }
                """);
    GammaDistribution energy = new GammaDistribution(4, 1);
    double exact = energy.cumulativeProbability(energy.inverseCumulativeProbability(0.99) / 81);
    TrialReceiver receiver = TrialReceiver.of(cell, cell.newOperators(), new HashMap<>());
    double threshold = receiver.threshold().getAsDouble();

    List<Interval> intervals =
        IntStream.range(0, 100)
            .mapToObj(
                seed ->
                    new TrialReceiver(
                        cell.with("seed", seed),
                        receiver.truth(),
                        receiver.belief(),
                        receiver.configuration(),
                        receiver.recovery(),
                        () -> threshold))
            .map(seeded -> MonteCarlo.run(seeded, Trial.Task.RARE_MISSES, 0))
            .flatMap(
                trial -> WeightedRate.estimate(List.of(trial.weighted().atFalseAlarm())).stream())
            .toList();

    assertThat(exact).isBetween(1e-6, 1e-5);
    assertThat(intervals)
        .filteredOn(rate -> rate.low() <= exact && exact <= rate.high())
        .filteredOn(rate -> rate.high() < 4 * rate.low())
        .hasSizeGreaterThanOrEqualTo(90);
    assertThat(intervals.stream().mapToDouble(Interval::value).average().orElseThrow())
        .isBetween(0.93 * exact, 1.07 * exact);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cell.snr-db = 3, receiver.algorithm = omp",
        "cell { channel = path-loss, neighbours = 6 }"
      })
  void weightedAndCountedRatesAgree(String settings) throws IOException {
    Interval weighted = rate(findings(settings), AT_RATE);
    Interval counted =
        rate(findings(settings + ", study.rare-misses = off, slots = 4000"), AT_RATE);

    assertThat(weighted.weighted()).isTrue();
    assertThat(counted.weighted()).isFalse();
    assertThat(weighted.value()).isBetween(counted.value() / 1.4, counted.value() * 1.4);
  }

  @Test
  void onlyRareMissesChangeAndTheySaySo() throws IOException {
    String sweep =
        "data.symbols = 20, study { grid.cell.snr-db = [-10, 6], figures = [{ x = cell.snr-db, y = missed-detection }, { kind = roc }] }";
    Findings on = findings(sweep);
    Findings off = findings(sweep + ", study.rare-misses = off");

    List<ResultRow> changed = ListUtils.removeAll(on.rows(), off.rows());
    assertThat(changed)
        .extracting(
            row -> row.labels().get("cell.snr-db"),
            ResultRow::measure,
            row -> row.result().weighted(),
            ResultRow::samples)
        .containsExactly(
            tuple("6", AT_RATE, true, 1200L), tuple("6", "missed-detection", true, 1200L));
    assertThat(on.summary()).containsPattern("\\d\\* \\[").contains("* Weighted");
    assertThat(on.warnings()).isEmpty();
    assertThat(off.summary()).doesNotContain("*");
    List<Figure> figures = on.sections().get(1).figures();
    assertThat(figures.get(0).csv()).containsPattern("bound,weighted\n.*,false\n.*,true\n");
    assertThat(figures.get(0).svg()).contains("Hollow: weighted");
    assertThat(figures.get(1).csv()).contains(",false,true\n");
    assertThat(csv(on)).contains("samples,weighted\n", ",1200,true\n", ",600,false\n");
    assertThat(csv(off)).doesNotContain("weighted");
  }

  @Test
  void aResumedStudyGivesTheSameAndRefusesToStopWeighting() throws IOException {
    String study = CELL + "cell.snr-db = 6, slots = 200, study.replications = 3";
    Findings first = StudyFiles.findings(study, executor, folder);

    Findings again = StudyFiles.findings(study, trial -> fail("ran again"), folder);

    assertThat(rate(first, AT_RATE).weighted()).isTrue();
    assertThat(again.rows()).isEqualTo(first.rows());
    assertThatThrownBy(
            () -> StudyFiles.findings(study + ", study.rare-misses = off", executor, folder))
        .hasMessageContaining("study.rare-misses was on");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cell.impairments.rician-k-db = 3 | cannot be weighted with Rician fading
          cell.snr-db = 10, slots = 8      | too few or too uneven to trust
          traffic.activity = 0             | cannot be weighted with no senders
          cell.snr-db = -20, slots = 40    | No effect where no point misses under 5%
          """)
  void whatCannotBeWeightedIsCountedWithAWarning(String settings, String warning)
      throws IOException {
    Findings findings = findings(settings);

    assertThat(findings.warnings()).anyMatch(text -> text.contains(warning));
    assertThat(findings.rows()).noneMatch(row -> row.result().weighted());
  }

  @ParameterizedTest
  @ValueSource(strings = {"sequence", "cell"})
  void otherModesAreRefused(String mode) {
    assertThatThrownBy(() -> findings("study.mode = " + mode))
        .hasMessageContaining("study.rare-misses needs mode = recovery");
  }

  private Findings findings(String settings) throws IOException {
    return StudyFiles.findings(
        CELL + settings, executor, Files.createTempDirectory(folder, "study"));
  }

  private String csv(Findings findings) throws IOException {
    StudyOutputs.writeResults(folder, findings);
    return Files.readString(folder.resolve("results.csv"));
  }

  private static Interval rate(Findings findings, String measure) {
    return findings.rows().stream()
        .filter(row -> row.measure().equals(measure))
        .findFirst()
        .orElseThrow()
        .result();
  }
}
