package dev.grantfree.study.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grantfree.core.BadInputException;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.measure.stats.Interval;
import dev.grantfree.study.Runner;
import dev.grantfree.study.StudyFile;
import dev.grantfree.study.StudyFolder;
import dev.grantfree.study.UnitProgress;
import dev.grantfree.study.output.Findings;
import dev.grantfree.study.output.ResultRow;
import dev.grantfree.view.html.Html;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PaperStudyTest {
  private static final List<String> TINY =
      List.of(
          "study.systems=[{devices=48, pilot-length=24, sketch-sizes=[12, 4]}]",
          "study.periods=[2,3]",
          "study.count-sketch-periods=[3]",
          "study.layers=6",
          "study.steps=4",
          "study.batch-size=8",
          "study.test-matrices=3",
          "study.test-signals=8",
          "study.timed-layers=[]");

  private static final Path RELEASED =
      Path.of("src/test/resources/dev/grantfree/release/450aaf5/studies");

  @Test
  void aStudyThatWasStoppedInMidTrainingEndsWithTheSameFigures(
      @TempDir Path unbroken, @TempDir Path broken) {
    Findings expected = run(unbroken, tiny(), 2, progress -> {});
    assertThatThrownBy(
            () ->
                run(
                    broken,
                    tiny(),
                    1,
                    progress -> {
                      if (progress.batch().startsWith("Training layer 4") && progress.done() == 1) {
                        throw new CancellationException();
                      }
                    }))
        .isInstanceOf(CancellationException.class);
    List<UnitProgress> heard = new ArrayList<>();

    Findings resumed = run(broken, tiny(), 1, heard::add);

    assertThat(heard.get(0).resumed()).isEqualTo(heard.get(0).total());
    assertThat(resumed.rows()).isEqualTo(expected.rows());
    assertThat(resumed.summary()).isEqualTo(expected.summary());
    assertThat(resumed.rows())
        .extracting(ResultRow::measure)
        .contains("operations", "mse", "eta", "lambda-sum", "c-over-d", "bound-noise-term");
  }

  @Test
  void figuresAreMeansOverStudiesOfOneTrainingAndCoverTheirSpread(@TempDir Path folder) {
    Findings together = run(folder.resolve("together"), tiny("study.replications=3"));
    List<Findings> alone =
        IntStream.of(1, 2, 3)
            .mapToObj(
                seed ->
                    run(
                        folder.resolve("seed" + seed),
                        tiny("study.replications=1", "seed=" + seed)))
            .toList();

    Set<String> linear = Set.of("nmse-db", "capped-nmse-db", "eta", "lambda", "lambda-sum");
    Set<String> logarithmic = Set.of("mse", "error-norm", "bound-threshold-term");
    Set<String> checked = new HashSet<>();
    for (int row = 0; row < together.rows().size(); row++) {
      String measure = together.rows().get(row).measure();
      if (linear.contains(measure) || logarithmic.contains(measure)) {
        DoubleUnaryOperator scale = linear.contains(measure) ? value -> value : Math::log;
        SummaryStatistics values = new SummaryStatistics();
        for (Findings findings : alone) {
          values.addValue(scale.applyAsDouble(findings.rows().get(row).result().value()));
        }
        // Student's t with two degrees of freedom is 4.303.
        double margin =
            4.3 * values.getStandardDeviation() / Math.sqrt(3) - 1e-5 * Math.abs(values.getMean());
        Interval mean = together.rows().get(row).result().map(scale);
        assertThat(mean.value()).as(measure).isCloseTo(values.getMean(), within(1e-9));
        assertThat(mean.low()).as(measure).isLessThanOrEqualTo(values.getMean() - margin);
        assertThat(mean.high()).as(measure).isGreaterThanOrEqualTo(values.getMean() + margin);
        checked.add(measure);
      }
    }
    assertThat(checked).containsAll(linear).containsAll(logarithmic);
    assertThat(alone.get(0).rows()).isNotEqualTo(alone.get(1).rows());
    assertThat(opening(together)).contains("trained 3 times").doesNotContain("do not cover");
    assertThat(opening(alone.get(0))).contains("do not cover training");
    assertThat(alone.get(0).summary()).contains("do not cover training");
  }

  @Test
  void trainingsOnBothSidesOfALimitLeaveAClaimUnclear() {
    List<Interval> ratios =
        Stream.of(1.0, 1.5, 2.25).map(r -> new Interval(r, r / 1.01, r * 1.01)).toList();
    Interval mean = OverReplications.geometricMean(ratios);
    assertThat(mean.value()).isCloseTo(1.5, within(1e-12));
    assertThat(mean.high()).isCloseTo(1.5 * Math.pow(1.5, 4.3027 / Math.sqrt(3)), within(1e-3));
    assertThat(ClaimVerdict.atMost(mean, 2)).isEqualTo(ClaimVerdict.UNCLEAR);
  }

  @Test
  void trainingsThatAgreeByChanceKeepTheUncertaintyOfTheirTests() {
    assertThat(OverReplications.mean(Collections.nCopies(4, new Interval(5, 3, 7))))
        .isEqualTo(new Interval(5, 4, 6));
  }

  @Test
  void theReportOpensWithALineForEachCentralClaim(@TempDir Path folder) {
    PaperStudy study =
        tiny(
            "study.replications=1",
            "study.periods=[2,3,4]",
            "study.systems=[{devices=48, pilot-length=24, sketch-sizes=[12, 4]}, {devices=16, pilot-length=8, sketch-sizes=[4]}]");
    List<String> batches = new ArrayList<>();
    String opening = opening(run(folder, study, 2, progress -> batches.add(progress.batch())));

    // The fifth is about time, which is not measured here, nor is a smaller sketch in one system.
    assertThat(StringUtils.substringsBetween(opening, "<li>", "</li>"))
        .extracting(line -> StringUtils.countMatches(line, "badge"))
        .containsExactly(2, 2, 1, 2);
    assertThat(batches.get(0)).endsWith("n=16 m=8");
  }

  @Test
  void aReleasedFolderKeepsItsTrainingAndGainsOnlyTheFurtherOnes(@TempDir Path folder)
      throws IOException {
    FileUtils.copyDirectory(RELEASED.resolve("paper").toFile(), folder.toFile());
    Path file = RELEASED.resolve("paper.conf");
    Map<String, UnitProgress> heard = new HashMap<>();

    run(folder, study(file, List.of()), 1, progress -> heard.put(progress.batch(), progress));
    assertThat(heard.values()).hasSize(5).allMatch(batch -> batch.resumed() == batch.total());

    PaperStudy twice = study(file, List.of("study.replications=2", "study.timed-layers=[]"));
    heard.clear();
    run(folder, twice, 1, progress -> heard.put(progress.batch(), progress));
    assertThat(heard.values()).hasSize(4).allMatch(batch -> 2 * batch.resumed() == batch.total());
  }

  @Test
  void bothTablesOfOperationCountsAreThePublishedOnes() {
    assertThat(OperationCounts.report().claims())
        .extracting(Claim::verdict)
        .containsExactly(ClaimVerdict.HOLDS, ClaimVerdict.HOLDS);
  }

  @ParameterizedTest
  @CsvSource({"1.5,1.9,HOLDS", "1.9,2.1,UNCLEAR", "2.1,2.5,DOES_NOT_HOLD", "NaN,NaN,UNCLEAR"})
  void aVerdictRestsOnTheWholeInterval(double low, double high, ClaimVerdict verdict) {
    assertThat(ClaimVerdict.atMost(new Interval((low + high) / 2, low, high), 2))
        .isEqualTo(verdict);
  }

  @Test
  void theBoundsNormsAreThoseOfAPlainSingularValueDecomposition() {
    Matrix pilots = Matrix.gaussian(12, 30, false, 1, Rng.of(1, "pilots"));
    Matrix sketch = Matrix.gaussian(6, 12, false, 1.0 / 6, Rng.of(1, "sketch"));
    RealMatrix sketched = plain(sketch).multiply(plain(pilots));
    RealMatrix gram = sketched.transpose().multiply(sketched);
    int[] support = {2, 11, 17};

    LayerMatrix layer = LayerMatrix.sketched(pilots, sketch);

    for (double eta : new double[] {1e-4, 0.1}) {
      RealMatrix step = MatrixUtils.createRealIdentityMatrix(30).subtract(gram.scalarMultiply(eta));
      assertThat(layer.stepNorm(eta))
          .isCloseTo(new SingularValueDecomposition(step).getNorm(), withinPercentage(0.1));
    }
    assertThat(layer.eigenvalues(support).getMax())
        .isCloseTo(
            new SingularValueDecomposition(gram.getSubMatrix(support, support)).getNorm(),
            withinPercentage(0.1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "study.replications=0 | must be a whole number from 1 to 100",
        "study.layer=3 | the nearest is study.layers",
        "study.periods=[] | study.count-sketch-periods may hold only",
        "study.systems=[] | study.systems needs at least one entry",
        "study.systems=[{devices=8,pilot-length=4,sketch-sizes=[5]}] | must be a whole number from 1 to 4",
        "receiver.refit=on | receiver is not a setting"
      })
  void badSettingsAreRefusedByName(String assignment, String message) {
    assertThatThrownBy(() -> study(List.of(assignment)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  private static String opening(Findings findings) {
    return Html.join(findings.sections().get(0).content()).markup();
  }

  private static PaperStudy tiny(String... assignments) {
    return study(Stream.concat(TINY.stream(), Stream.of(assignments)).toList());
  }

  private static Findings run(Path folder, PaperStudy study) {
    return run(folder, study, 2, progress -> {});
  }

  private static Findings run(
      Path folder, PaperStudy study, int threads, Consumer<UnitProgress> listener) {
    try (StudyFolder store = StudyFolder.open(folder, study.settings())) {
      return study.run(new Runner(store, threads, listener));
    }
  }

  private static PaperStudy study(List<String> assignments) {
    return study(Path.of("simulation/studies/paper-quick.conf"), assignments);
  }

  private static PaperStudy study(Path file, List<String> assignments) {
    return PaperStudy.of(StudyFile.read(file, assignments).ownSettings());
  }

  private static RealMatrix plain(Matrix matrix) {
    RealMatrix plain = MatrixUtils.createRealMatrix(matrix.rows(), matrix.columns());
    for (int i = 0; i < matrix.data().length; i++) {
      plain.setEntry(i % matrix.rows(), i / matrix.rows(), matrix.data()[i]);
    }
    return plain;
  }
}
