package dev.grantfree.recover;

import static dev.grantfree.recover.Synthetic.COUNT;
import static dev.grantfree.recover.Synthetic.DEVICES;
import static dev.grantfree.recover.Synthetic.ROWS;
import static dev.grantfree.recover.Synthetic.gaussian;
import static dev.grantfree.recover.Synthetic.scaled;
import static dev.grantfree.recover.Synthetic.sparse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grantfree.io.matrix.MatrixFiles;
import dev.grantfree.io.matrix.MatrixSource;
import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.link.Detectors;
import dev.grantfree.testing.SharedData;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class RecoveryJobTest {
  private final NumericArray pilots = gaussian(false, ROWS, DEVICES);

  @Test
  void theAlistaTestSetIsRecoveredWithNoModel() {
    NumericArray a = MatrixFiles.read(new MatrixSource(SharedData.file("matrices/D.mat"), null));
    NumericArray x =
        MatrixFiles.read(new MatrixSource(SharedData.file("matrices/xtest_n500_p10.npy"), null));
    assertThat(Synthetic.of(a, x, 0).accuracy().nmseDb().orElseThrow()).isLessThan(-100);
  }

  @ParameterizedTest
  @CsvSource({"1e-12, 1e-12", "1e6, 1e60"})
  void scaleMakesNoDifference(double ofPilots, double ofSignal) {
    assertExact(scaled(pilots, i -> ofPilots), scaled(sparse(false, 1), i -> ofSignal));
  }

  @Test
  void columnsAMillionTimesApartAreAllRecovered() {
    assertExact(scaled(pilots, i -> Math.pow(10, i / ROWS % 7 - 3)), sparse(false, 1));
  }

  @Test
  void zeroColumnsAndSilentObservationsAreHarmless() {
    assertExact(
        scaled(pilots, i -> i / ROWS % 4 == 0 ? 0 : 1),
        scaled(sparse(false, 1), i -> i % DEVICES % 4 == 0 || i / DEVICES % 3 == 0 ? 0 : 1));
    Synthetic silence = Synthetic.of(pilots, scaled(sparse(false, 1), i -> 0), 0);
    assertThat(silence.job().run(notice -> {}).signal().real()).containsOnly(0);
  }

  @ParameterizedTest
  @CsvSource({"false, true, 1", "true, false, 1", "true, true, 2", "false, false, 3"})
  void realAndComplexMixOnAnyNumberOfAntennas(boolean complexA, boolean complexX, int antennas) {
    assertExact(gaussian(complexA, ROWS, DEVICES), sparse(complexX, antennas));
  }

  @Test
  void columnsThatAreMuchAlikeAreWhitened() {
    NumericArray offset = gaussian(true, ROWS, DEVICES);
    Arrays.setAll(offset.real(), i -> offset.real()[i] + 30 * (i % ROWS % 3));
    Arrays.setAll(offset.imaginary(), i -> offset.imaginary()[i] - 30 * (i % 2));
    assertExact(offset, sparse(true, 1));
  }

  @Test
  void noisyDataIsSizedUpAndRecoveredNearlyAsWellAsByTheOracle() {
    Synthetic noisy = Synthetic.real(Math.sqrt(5e-4));
    List<String> notices = new ArrayList<>();
    Recovered.Accuracy ours = noisy.job().run(notices::add).against(noisy.signal());
    double limit = noisy.accuracy("receiver.algorithm=oracle").nmseDb().orElseThrow();
    assertThat(notices)
        .anyMatch(line -> line.matches("About 5 of 80 devices send, at (39|40|41) dB.*"));
    assertThat(ours.nmseDb().orElseThrow()).isBetween(limit - 1, limit + 2);
    assertThat(ours.falseAlarm().orElseThrow()).isLessThan(0.004);
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void everyAlgorithmFindsTheSenders(String algorithm) {
    NumericArray withZeroColumn = scaled(pilots, i -> i < ROWS ? 0 : 1e-3);
    Synthetic problem = Synthetic.of(withZeroColumn, sparse(false, 2), 1e-4);
    Recovered.Accuracy accuracy =
        problem.accuracy("receiver.algorithm=" + algorithm, "receiver.layers=10");
    assertThat(accuracy.missedDetection().orElseThrow()).isLessThan(0.1);
    assertThat(accuracy.falseAlarm().orElseThrow()).isLessThan(0.02);
  }

  @Test
  void theNumberOfThreadsMakesNoDifference() {
    Synthetic noisy = Synthetic.real(0.03);
    assertThat(noisy.job("threads=1").run(notice -> {}).signal().real())
        .isEqualTo(noisy.job("threads=3").run(notice -> {}).signal().real());
  }

  @Test
  void shapesThatDoNotFitAreShownWithAHint() {
    NumericArray x = sparse(false, 1);
    NumericArray y = gaussian(false, ROWS, COUNT);
    assertRefused(
        new Synthetic(pilots, x, y.reshaped(COUNT, ROWS)).job(),
        "30 x 40",
        "40 x 80",
        "observations would fit if transposed");
    assertRefused(new Synthetic(pilots.reshaped(DEVICES, ROWS), x, y).job(), "matrix would fit");
    assertRefused(new Synthetic(pilots, x.reshaped(COUNT, DEVICES), y).job(), "must be 80 x 30");
    assertRefused(new Synthetic(pilots, x, y).job("cell.antennas=4"), "does not fit 4 antennas");
  }

  @Test
  void aSettingThatWouldBeIgnoredIsRefused() {
    assertRefused(Synthetic.real(0).job("receiver.budget=1ms"), "receiver.budget", "no effect");
    assertRefused(Synthetic.real(0).job("receiver.algorithm=lasso"), "lasso", "du-psista");
  }

  static List<String> algorithms() {
    return Detectors.ALL.names();
  }

  private static void assertExact(NumericArray a, NumericArray x) {
    Recovered.Accuracy accuracy = Synthetic.of(a, x, 0).accuracy();
    assertThat(accuracy.nmseDb().orElseThrow()).isLessThan(-100);
    assertThat(accuracy.missedDetection()).hasValue(0);
    assertThat(accuracy.falseAlarm()).hasValue(0);
  }

  private static void assertRefused(RecoveryJob job, String... words) {
    assertThatThrownBy(() -> job.run(notice -> {})).hasMessageContainingAll(words);
  }
}
