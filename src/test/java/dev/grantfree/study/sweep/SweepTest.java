package dev.grantfree.study.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grantfree.core.BadInputException;
import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.stats.Ratio;
import dev.grantfree.receiver.unfolded.FixedSettings;
import dev.grantfree.study.output.Findings;
import dev.grantfree.study.output.ReportSection;
import dev.grantfree.view.figure.Figure;
import dev.grantfree.view.figure.Series;
import dev.grantfree.view.html.Html;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs sweeps on made-up results, whose figures are known beforehand. */
class SweepTest {
  @TempDir Path path;

  @Test
  void theFrontHoldsWhatNoCheaperReceiverMatches() throws IOException {
    Figure front =
        figures("study {timed = off, figures = [], grid.receiver.layers = [4, 1, 3, 2, 5]}").get(0);
    assertThat(front.series().get(0).points())
        .extracting(point -> point.x().value() + " " + Math.round(point.y().value()))
        .containsExactly("1.0 -10", "2.0 -10", "2.0 -20", "4.0 -20", "4.0 -40", "5.0 -40");
  }

  @Test
  void aFigureHasALineForEachOtherAxisAndAFileForEachPanel() throws IOException {
    List<Figure> figures =
        figures(
            """
            study.grid { cell.antennas = [1, 2], receiver.layers = [2, 1], receiver.period = [2, 3] }
            study.figures = [{ x = receiver.layers, y = nmse-db, panels = cell.antennas }]
            """);
    assertThat(figures.subList(0, 2))
        .extracting(Figure::name)
        .containsExactly(
            "nmse-db-by-receiver-layers-antennas-1", "nmse-db-by-receiver-layers-antennas-2");
    assertThat(figures.get(0).series()).extracting(Series::name).containsExactly("P=2", "P=3");
    assertThat(figures.get(0).series().get(0).points())
        .extracting(point -> point.x().value())
        .containsExactly(1.0, 2.0);
  }

  @Test
  void aPanelsFileNameKeepsTheSignOfItsValue() throws IOException {
    List<Figure> figures =
        figures(
            """
          study.timed = off
          study.grid { cell.snr-db = [-5, 5, 1e-3], receiver.layers = [1, 2] }
          study.figures = [{ x = receiver.layers, y = nmse-db, panels = cell.snr-db, name = fig-3 }]
          """);

    assertThat(figures)
        .extracting(Figure::name)
        .startsWith("fig-3-snr-minus-5", "fig-3-snr-5", "fig-3-snr-1e-3");
  }

  @Test
  void theSummaryNamesALonePointAndEndsWithTheNotes() throws IOException {
    assertThat(findings("study.timed = off, receiver {layers = 2, period = 3}").summary())
        .contains("\nThe scenario  -20 ")
        .endsWith("du-psista P=3 l=256 gaussian T=2 threshold=residual refit=3.");
  }

  @Test
  void sweptValuesArePlacedByNumberByTimeOrSideBySide() {
    assertThat(KeyAxis.of("k", List.of("1", "4", "16")).axis().logarithmic()).isTrue();
    assertThat(KeyAxis.of("k", List.of("1", "8", "16")).axis().logarithmic()).isFalse();
    assertThat(KeyAxis.of("k", List.of("500us", "1s")).position().applyAsDouble("500us"))
        .isEqualTo(0.5);
    assertThat(KeyAxis.of("k", List.of("2", "auto")).position().applyAsDouble("auto")).isEqualTo(1);
  }

  @Test
  void detectorsAreRankedByTheirMissesAtTheSameFalseAlarmRate() throws IOException {
    // The second misses fewer only because it raises more false alarms.
    Findings findings =
        findings(
            "study {timed = off, figures = [], grid.receiver.layers = [1, 2]}",
            trial ->
                layers(trial) == 1
                    ? detector(1, 10, 1, Ratio.EMPTY.plus(10, 100))
                    : detector(2, 5, 7, Ratio.EMPTY.plus(20, 100)));

    Figure front = findings.sections().get(1).figures().get(0);
    assertThat(front.name()).startsWith("missed-at-false-alarm-by");
    assertThat(front.series().get(0).points())
        .extracting(point -> point.y().value())
        .containsOnly(0.1);
    assertThat(findings.summary())
        .containsPattern("Missed +False alarms")
        .doesNotContain("too few");
  }

  @Test
  void withTooFewSilentScoresTheStudySaysSoAndShowsTheRatesReached() throws IOException {
    Findings findings =
        findings(
            "study {timed = off, grid.receiver.layers = [1, 2]}",
            trial -> detector(layers(trial), 10, layers(trial), Ratio.EMPTY));

    assertThat(findings.summary())
        .contains("missed-at-false-alarm is n/a at 2 of 2 points", "too few silent scores");
    assertThat(findings.sections().get(1).figures().get(0).caption())
        .startsWith("Missed against")
        .endsWith("false alarms from 0.1% to 0.2%");
    assertThat(Html.join(findings.sections().get(0).content()).markup())
        .contains("at false-alarm rates that differ");
  }

  @Test
  void theReportOpensWithOneTableThatMarksTheFrontAndNoFigureComesTwice() throws IOException {
    Findings findings =
        findings(
            "study {timed = off, grid.receiver.layers = [1, 2, 3], figures = [{x = multiply-adds, y = nmse-db}]}");
    assertThat(findings.sections())
        .extracting(ReportSection::heading)
        .containsExactly("Results", "Figures", "Other measures");
    assertThat(findings.sections().get(0).content().get(0).markup().split("<tr>"))
        .filteredOn(row -> row.contains(">work<"))
        .extracting(row -> StringUtils.substringBetween(row, "\">", "<"))
        .containsExactly("T=1", "T=2");
  }

  @Test
  void aPointIsNamedByWhatDiffersAndItsReceiverReads() throws IOException {
    Findings findings =
        findings(
            """
      study.timed = off
      study.grid {
        receiver.algorithm = [amp, du-psista]
        receiver.period = [1, 2]
        receiver.layers = [2]
        cell.antennas = [1, 2]
      }
      study.figures = [{ x = cell.antennas, y = nmse-db }]
      """);
    List<Series> series = findings.sections().get(1).figures().get(0).series();
    assertThat(series)
        .extracting(Series::name)
        .containsExactly("amp", "du-psista, P=1", "du-psista, P=2");
    assertThat(series.get(0).points()).hasSize(2);
    assertThat(
            findings
                .summary()
                .lines()
                .filter(line -> line.startsWith("amp"))
                .map(line -> line.split("  ", -1)[0]))
        .containsExactly("amp, antennas=1", "amp, antennas=2");
  }

  @Test
  void aFiguresTitleAxesAndBarsCanBeSet() throws IOException {
    Figure figure =
        figures(
                """
      study.timed = off, receiver.layers = 1
      study.grid.cell.signal-power = [0.1, 10]
      study.figures = [{
        x = cell.signal-power, y = nmse-db, name = fig-3, title = "Ours", error-bars = off
        x-axis.scale = db, y-axis { label = Error, min = -30 }
      }]
      """)
            .get(0);
    assertThat(List.of(figure.name(), figure.title(), figure.x().label(), figure.y().label()))
        .containsExactly("fig-3", "Ours", "Signal power (dB)", "Error");
    assertThat(figure.errorBars()).isFalse();
    assertThat(figure.y().from()).isEqualTo(-30);
    assertThat(figure.csv().lines().skip(1))
        .extracting(line -> line.split(",", -1)[1])
        .containsExactly("-10", "10");
  }

  @Test
  void aRocPoolsTheReplicationsAtTheRatesThatAllHaveAndEndsAtItsFirstBound() throws IOException {
    Ratio none = Ratio.EMPTY.plus(0, 100);
    Findings findings =
        findings(
            "study {timed = off, replications = 2, figures = [{kind = roc}]}",
            trial -> {
              Ratio some = Ratio.EMPTY.plus(10 + 20 * trial.replication(), 100);
              return new TrialResult(
                  1,
                  detector(1, 1, 1, some).sums(),
                  Map.of(1e-4 * (1 + trial.replication()), some, 0.01, some, 0.1, none, 0.5, none),
                  List.of(),
                  "",
                  null);
            });
    assertThat(findings.sections().get(1).figures().get(0).series().get(0).points())
        .extracting(point -> point.x().value() + " " + point.y().value())
        .containsExactly("0.01 0.2", "0.1 0.0");
  }

  @Test
  void trialsWithNoCurveAreSaidToHaveNone() throws IOException {
    assertThat(findings("receiver.layers = 1, study.figures = [{kind = roc}]").summary())
        .contains("There is no ROC at 1 of 1 points");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    x = seed, y = nmse-db, y-axis.scale = log                  | does not suit the values of "NMSE (dB)"; take linear
    x = seed, y = nmse-db, x-axis.scale = db                   | x-axis.scale does not suit
    x = seed, y = false-alarm, y-axis.min = 0                  | must be above 0
    x = seed, y = nmse-db, y-axis { min = 2, max = 2 }         | max must be above min
    x = seed, y = false-alarm, y-axis {scale = near-one, max = 1} | must be a share below 1
    x = seed, y = nmse-db, y-axis.lable = a                    | the nearest is study.figures[1].y-axis.label
    x = seed, y = nmse-db, name = "../a"                       | must be small letters
    kind = roc, x = seed                                       | does not go with kind = roc
    """)
  void aFigureThatCannotBeDrawnIsRefusedBeforeAnyWork(String figure, String message) {
    assertThatThrownBy(
            () ->
                new Sweep(
                    StudyFiles.of("study.grid.seed = [0, 1]\nstudy.figures = [{" + figure + "}]"),
                    SweepTest::madeUp))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("line 2", message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          x = multiply-adds, y = nmse-db, along = cell.antennas      | false
          x = cell.antennas, y = nmse-db                             | false
          x = cell.antennas, y = nmse-db, panels = cell.pilot-length | true
          x = multiply-adds, y = nmse-db                             | true
          """)
  void aFigureWithOnePointInEachSeriesGetsAWarning(String figure, boolean warned)
      throws IOException {
    String summary =
        findings(
                """
        receiver.layers = 1, study.timed = off
        study.grid.cases = [{cell {antennas = 1, pilot-length = 8}}, {cell {antennas = 2, pilot-length = 16}}]
        study.figures = [{ name = mine, %s }]
        """
                    .formatted(figure))
            .summary();

    assertThat(summary.contains("each series has only one point in figures/mine"))
        .isEqualTo(warned);
  }

  @Test
  void moreSlotsAreNotAdvisedWhereNoneWasOnTime() throws IOException {
    Map<Measure, Ratio> shed =
        Map.of(
            Measures.ON_TIME,
            Ratio.EMPTY.plus(0, 100),
            Measures.MISSED_AT_FALSE_ALARM,
            Ratio.EMPTY);

    assertThat(findings("study.mode = cell", trial -> TrialResult.of(100, shed)).summary())
        .contains("few or no slots were on time; raise receiver.budget")
        .doesNotContain("raise slots");
  }

  private static int layers(Trial trial) {
    return FixedSettings.read(trial.scenario().detectorSettings()).layers().orElseThrow();
  }

  private static TrialResult detector(int work, int missed, int falseAlarms, Ratio atRate) {
    return TrialResult.of(
        1,
        Map.of(
            Measures.MULTIPLY_ADDS,
            Ratio.EMPTY.plus(work, 1),
            Measures.MISSED_DETECTION,
            Ratio.EMPTY.plus(missed, 100),
            Measures.FALSE_ALARM,
            Ratio.EMPTY.plus(falseAlarms, 1000),
            Measures.MISSED_AT_FALSE_ALARM,
            atRate));
  }

  private List<Figure> figures(String text) throws IOException {
    return findings(text).sections().stream()
        .flatMap(section -> section.figures().stream())
        .toList();
  }

  private Findings findings(String text) throws IOException {
    return findings(text, SweepTest::madeUp);
  }

  private Findings findings(String text, TrialExecutor executor) throws IOException {
    return StudyFiles.findings(text, executor, path);
  }

  /** T layers cost T; the third is a step back, and the fifth gains next to nothing. */
  private static TrialResult madeUp(Trial trial) {
    int layers = layers(trial);
    double error = new double[] {0.1, 0.01, 0.05, 1e-4, 0.99e-4}[layers - 1];
    return TrialResult.of(
        1,
        Map.of(
            Measures.MULTIPLY_ADDS,
            Ratio.EMPTY.plus(layers, 1),
            Measures.NMSE_DB,
            Ratio.EMPTY.plus(error, 1)));
  }
}
