package dev.grantfree.recover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grantfree.io.matrix.NumericArray;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FitSelectorTest {
  @ParameterizedTest
  @CsvSource({"false, 0", "true, 0", "false, 1", "true, 1"})
  void zeroAndRepeatedRowsAreNoMeasurements(boolean complex, int factor) {
    NumericArray a = Synthetic.gaussian(complex, 90, 80);
    for (double[] part : List.of(a.real(), a.imaginary())) {
      Arrays.setAll(part, i -> i % 90 < 30 ? part[i] : factor * part[i - 30]);
    }
    Synthetic problem = Synthetic.of(a, Synthetic.sparse(complex, 1), 0);
    List<String> notices = new ArrayList<>();
    assertThat(nmse(problem.job().run(notices::add), problem)).isLessThan(-200);
    assertThat(notices).anyMatch(line -> line.contains("rank 30"));
  }

  @Test
  void aDenseSignalOfASquareMatrixIsSolvedButNotCalledExact() {
    Synthetic problem =
        Synthetic.of(Synthetic.gaussian(false, 12, 12), Synthetic.gaussian(false, 12, 3), 0);
    Recovered recovered = problem.job().run(notice -> {});
    assertThat(nmse(recovered, problem)).isLessThan(-200);
    assertThat(recovered.exact()).isZero();
    assertThat(recovered.warnings()).anyMatch(line -> line.contains("least squares"));
  }

  @Test
  void aTinyProblemIsSolvedAndEqualColumnsAreReported() {
    NumericArray a = real(2, 1, 0, 0, 1, 0.6, 0.8, 0.6, 0.8);
    Recovered recovered =
        Synthetic.of(a, real(4, 1, 0, 0, 0, 0, 0, 1, 0), 0).job().run(notice -> {});
    assertThat(recovered.detected(0)).containsExactly(0);
    assertThat(recovered.exact()).isEqualTo(1);
    assertThat(recovered.warnings()).anyMatch(line -> line.matches(".*\\(2\\).*not unique"));
  }

  @Test
  void aBlurIsUndoneAndItsRowsAreWhatIsDetected() {
    Synthetic problem = Synthetic.of(blur(2), Synthetic.sparse(false, 1), 0.005);
    Recovered recovered = problem.job().run(notice -> {});
    assertThat(nmse(recovered, problem)).isLessThan(-15);
    assertThat(recovered.detections().real())
        .isEqualTo(Arrays.stream(recovered.signal().real()).map(x -> x == 0 ? 0 : 1).toArray());
  }

  @Test
  void aWideBlurDoesNotAmplifyNoiseAndIsReported() {
    Synthetic problem = Synthetic.of(blur(3), Synthetic.sparse(false, 1), 0.01);
    Recovered recovered = problem.job().run(notice -> {});
    assertThat(nmse(recovered, problem)).isLessThan(-5);
    assertThat(recovered.warnings()).anyMatch(line -> line.contains("almost the same"));
  }

  @Test
  void noDenseSignalOfASquareMatrixIsTakenForASparseOneWithNoise() {
    Synthetic problem =
        Synthetic.of(Synthetic.gaussian(false, 8, 8), Synthetic.gaussian(false, 8, 400), 0);
    assertThat(nmse(problem.job().run(notice -> {}), problem)).isLessThan(-200);
  }

  @Test
  void aRepeatedColumnCostsADenseSignalOnlyThoseTwoRows() {
    NumericArray a = Synthetic.gaussian(false, 30, 12);
    System.arraycopy(a.real(), 0, a.real(), 30, 30);
    Synthetic problem = Synthetic.of(a, Synthetic.gaussian(false, 12, 20), 0);
    Recovered recovered = problem.job().run(notice -> {});
    // The fit of least norm loses one of twelve dimensions, which is -10.8 dB.
    assertThat(nmse(recovered, problem)).isLessThan(-9);
    assertThat(recovered.warnings()).anyMatch(line -> line.contains("least norm"));
  }

  @Test
  void anExactFitGivesWayToASparserOne() {
    // The last column is the sum of the first three.

    NumericArray a = Synthetic.gaussian(false, 10, 16);
    Arrays.setAll(
        a.real(),
        i -> i < 150 ? a.real()[i] : a.real()[i - 150] + a.real()[i - 140] + a.real()[i - 130]);
    NumericArray x = NumericArray.zeros("X", false, 16, 1);
    Arrays.fill(x.real(), 0, 3, 1);
    assertThat(Synthetic.of(a, x, 0).job().run(notice -> {}).detected(0)).containsExactly(15);
  }

  @Test
  void aResidualAmongExactFitsIsReported() {
    Synthetic problem = Synthetic.real(0);
    problem.observations().real()[2 * Synthetic.ROWS] += 0.1;
    Recovered recovered = problem.job().run(notice -> {});
    assertThat(recovered.exact()).isEqualTo(Synthetic.COUNT - 1);
    assertThat(recovered.warnings()).singleElement().asString().contains("(3)", "residual");
  }

  @Test
  void observationsWithTheCountFirstAreToldHowToTurn() {
    Synthetic usual = Synthetic.real(0);
    RecoveryJob job =
        new Synthetic(usual.pilots(), usual.signal(), Synthetic.gaussian(false, 7, 40, 2)).job();
    assertThatThrownBy(() -> job.run(notice -> {})).hasMessageContaining("Y.permute(1, 2, 0)");
  }

  private static NumericArray blur(double width) {
    NumericArray a = NumericArray.zeros("A", false, 80, 80);
    Arrays.setAll(
        a.real(), i -> Math.exp(-Math.pow((i % 80 - Math.floorDiv(i, 80)) / width, 2) / 2));
    return a;
  }

  private static double nmse(Recovered recovered, Synthetic problem) {
    return recovered.against(problem.signal()).nmseDb().orElseThrow();
  }

  private static NumericArray real(int rows, double... values) {
    return new NumericArray("array", new int[] {rows, values.length / rows}, values, new double[0]);
  }
}
