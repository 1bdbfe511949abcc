package dev.grantfree.study.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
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
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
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

  @Test
  void aStudyThatWasStoppedInMidTrainingEndsWithTheSameFigures(
      @TempDir Path unbroken, @TempDir Path broken) {
    Findings expected = run(unbroken, 2, progress -> {});
    assertThatThrownBy(
            () ->
                run(
                    broken,
                    1,
                    progress -> {
                      if (progress.batch().startsWith("Training layer 4") && progress.done() == 1) {
                        throw new CancellationException();
                      }
                    }))
        .isInstanceOf(CancellationException.class);
    List<UnitProgress> heard = new ArrayList<>();

    Findings resumed = run(broken, 1, heard::add);

    assertThat(heard.get(0).resumed()).isEqualTo(heard.get(0).total());
    assertThat(resumed.rows()).isEqualTo(expected.rows());
    assertThat(resumed.summary()).isEqualTo(expected.summary());
    assertThat(resumed.rows())
        .extracting(ResultRow::measure)
        .contains("operations", "mse", "eta", "lambda-sum", "c-over-d", "bound-noise-term");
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

  private static Findings run(Path folder, int threads, Consumer<UnitProgress> listener) {
    PaperStudy study = study(TINY);
    try (StudyFolder store = StudyFolder.open(folder, study.settings())) {
      return study.run(new Runner(store, threads, listener));
    }
  }

  private static PaperStudy study(List<String> assignments) {
    return PaperStudy.of(
        StudyFile.read(Path.of("simulation/studies/paper-quick.conf"), assignments).ownSettings());
  }

  private static RealMatrix plain(Matrix matrix) {
    RealMatrix plain = MatrixUtils.createRealMatrix(matrix.rows(), matrix.columns());
    for (int i = 0; i < matrix.data().length; i++) {
      plain.setEntry(i % matrix.rows(), i / matrix.rows(), matrix.data()[i]);
    }
    return plain;
  }
}
