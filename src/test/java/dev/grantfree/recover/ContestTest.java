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

class ContestTest {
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
    NumericArray a = NumericArray.zeros("A", false, 80, 80);
    Arrays.setAll(a.real(), i -> Math.exp(-Math.pow(i % 80 - Math.floorDiv(i, 80), 2) / 8));
    Synthetic problem = Synthetic.of(a, Synthetic.sparse(false, 1), 0.005);
    Recovered recovered = problem.job().run(notice -> {});
    assertThat(nmse(recovered, problem)).isLessThan(-15);
    assertThat(recovered.detections().real())
        .isEqualTo(Arrays.stream(recovered.signal().real()).map(x -> x == 0 ? 0 : 1).toArray());
  }

  @Test
  void observationsWithTheCountFirstAreToldHowToTurn() {
    Synthetic usual = Synthetic.real(0);
    RecoveryJob job =
        new Synthetic(usual.pilots(), usual.signal(), Synthetic.gaussian(false, 7, 40, 2)).job();
    assertThatThrownBy(() -> job.run(notice -> {})).hasMessageContaining("Y.permute(1, 2, 0)");
  }

  private static double nmse(Recovered recovered, Synthetic problem) {
    return recovered.against(problem.signal()).nmseDb().orElseThrow();
  }

  private static NumericArray real(int rows, double... values) {
    return new NumericArray("array", new int[] {rows, values.length / rows}, values, new double[0]);
  }
}
