package dev.grantfree.receiver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grantfree.core.Matrix;
import dev.grantfree.link.Detectors;
import dev.grantfree.link.Validation;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.covariance.Covariance;
import dev.grantfree.receiver.estimation.Oracle;
import dev.grantfree.receiver.greedy.Omp;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.lasso.Fista;
import dev.grantfree.testing.PlainMatrix;
import dev.grantfree.testing.Slots;
import dev.grantfree.testing.TestCell;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BaselinesTest {
  private static final TestCell SMALL = TestCell.of(90, 45, 2, true, 1);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "fista",
        "amp",
        "vamp",
        "omp",
        "clmp",
        "covariance",
        "sbl",
        "oracle",
        "gibbs",
        "genie"
      })
  void nothingCarriesOverFromEarlierSlotsEvenBrokenOnes(String algorithm) {
    TrainedDetector prepared =
        Slots.baseline(algorithm, 10).prepare(SMALL.belief(KernelKind.GRAM), Progress.NONE);
    Recovery used = prepared.newRecovery();
    Transmission broken = SMALL.slot(2);
    broken.observation().data()[3] = Float.NaN;

    recover(SMALL, used, SMALL.with(new Conditions(0.7, 1, 0.01)).slot(1));
    assertThat(recover(SMALL, used, broken).status()).isEqualTo(Decision.Status.FAILED);
    Decision late = recover(SMALL, used, SMALL.slot(3));

    Decision fresh = recover(SMALL, prepared.newRecovery(), SMALL.slot(3));
    assertThat(late.scores()).isEqualTo(fresh.scores());
    assertThat(late.signal().data()).isEqualTo(fresh.signal().data());
    assertThat(late.work()).isEqualTo(fresh.work()).isPositive();
  }

  @ParameterizedTest
  @ValueSource(strings = {"fista", "amp", "vamp", "omp", "clmp", "covariance", "sbl", "oracle"})
  void anObservationOfZerosShowsNobody(String algorithm) {
    TestCell silent = SMALL.with(new Conditions(0, 1, 0));
    TrainedDetector prepared =
        Slots.baseline(algorithm, 10).prepare(silent.belief(KernelKind.DIRECT), Progress.NONE);

    Decision decision = recover(silent, prepared.newRecovery(), silent.slot(1));

    assertThat(decision.status()).isEqualTo(Decision.Status.RECOVERED);
    assertThat(decision.scores()).containsOnly(0);
    assertThat(decision.signal().energy()).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "amp,false,1,GRAM",
    "amp,true,4,DIRECT",
    "vamp,true,2,GRAM",
    "sbl,false,2,GRAM",
    "omp,false,3,DIRECT",
    "omp,true,1,GRAM",
    "fista,false,1,DIRECT",
    "fista,true,4,GRAM"
  })
  void withRefitEachComesCloseToTheOracle(
      String algorithm, boolean complex, int antennas, KernelKind kind) {
    ReceiverBelief belief = TestCell.of(200, 100, antennas, complex, 2).belief(kind);
    Configuration configuration =
        new BaselineConfiguration((Baseline) Detectors.ALL.find(algorithm).orElseThrow(), 30, 2);

    Validation result =
        Slots.validate(
            configuration.prepare(belief, Progress.NONE).newRecovery(), belief, 0.001, 60);

    double limit = Slots.validate(new Oracle(belief), belief, 0.001, 60).nmseDb();
    assertThat(result.nmseDb()).isBetween(limit - 0.05, limit + 1.5);
  }

  /** Where the posterior's gradient vanishes: σ²x = Aᴴ(y − Ax) on the senders. */
  @ParameterizedTest
  @CsvSource({"false,0.1,GRAM", "true,0.1,DIRECT", "false,0.8,DIRECT", "true,0.8,GRAM"})
  void theOracleGivesThePosteriorMeanAlsoWithMoreSendersThanSymbols(
      boolean complex, double activity, KernelKind kind) {
    TestCell cell = TestCell.of(70, 30, 3, complex, 3).with(new Conditions(activity, 1, 2));
    Transmission slot = cell.slot(1);

    Matrix signal = recover(cell, new Oracle(cell.belief(kind)), slot).signal();

    PlainMatrix gradient = correlation(cell, slot, signal).minus(PlainMatrix.of(signal).times(2));
    assertThat(
            IntStream.range(0, slot.signal().size())
                .mapToDouble(k -> gradient.rowNorm(slot.signal().columns()[k]))
                .max()
                .orElseThrow())
        .isLessThan(1e-3);
  }

  /**
   * At the minimum, Aᴴr is τ times a row's direction where the row is not zero, and smaller
   * elsewhere.
   */
  @ParameterizedTest
  @CsvSource({"false,1", "true,3"})
  void fistaReachesTheMinimumOfTheLasso(boolean complex, int antennas) {
    TestCell cell = TestCell.of(120, 60, antennas, complex, 4);
    Transmission slot = cell.slot(1);

    Matrix signal = recover(cell, new Fista(cell.belief(KernelKind.GRAM), 500, 1.4), slot).signal();

    PlainMatrix x = PlainMatrix.of(signal);
    PlainMatrix correlation = correlation(cell, slot, signal);
    double tau = IntStream.range(0, 120).mapToDouble(correlation::rowNorm).max().orElseThrow();
    PlainMatrix mismatch =
        PlainMatrix.of(
            120,
            antennas,
            (j, a) ->
                x.rowNorm(j) == 0
                    ? Complex.ZERO
                    : correlation.entries()[j][a].subtract(
                        x.entries()[j][a].multiply(tau / x.rowNorm(j))));
    assertThat(x.norm()).isPositive();
    assertThat(IntStream.range(0, 120).mapToDouble(mismatch::rowNorm).max().orElseThrow())
        .isLessThan(0.05 * tau);
  }

  @ParameterizedTest
  @CsvSource({"false,1,GRAM", "true,2,DIRECT"})
  void ompIsExactWithoutNoise(boolean complex, int antennas, KernelKind kind) {
    TestCell cell = TestCell.of(200, 100, antennas, complex, 5).with(new Conditions(0.08, 1, 0));
    Transmission slot = cell.slot(1);

    Decision decision = recover(cell, new Omp(cell.belief(kind)), slot);

    assertThat(slot.signal().squaredError(decision.signal()))
        .isLessThan(1e-9 * slot.signal().energy());
  }

  @Test
  void covarianceFindsMoreSendersThanSymbolsAndClaimsNoEstimate() {
    TestCell cell = TestCell.of(500, 50, 128, true, 6).with(new Conditions(0.15, 1, 1));

    Validation result =
        Slots.validate(
            new Covariance(cell.belief(KernelKind.DIRECT), 10),
            cell.belief(KernelKind.DIRECT),
            0.01,
            16);

    assertThat(result.missed()).isLessThan(0.02);
    assertThat(result.nmseDb()).isNull();
  }

  /** Alone in a cell, a device's likeliest power is (‖aᴴY‖²/antennas − σ²‖a‖²)/‖a‖⁴. */
  @ParameterizedTest
  @CsvSource({"false,3", "true,3", "false,40", "true,40"})
  void covarianceScoresALoneDeviceByItsLikeliestPower(boolean complex, int antennas) {
    TestCell cell = TestCell.of(1, 10, antennas, complex, 7).with(new Conditions(1, 1, 0.5));
    Transmission slot = cell.slot(1);
    ReceiverBelief belief = cell.belief(KernelKind.DIRECT);

    float score =
        recover(cell, new Covariance(cell.belief(KernelKind.DIRECT), 3), slot).scores()[0];

    double matched =
        PlainMatrix.of(cell.pilots()).adjoint().times(PlainMatrix.of(slot.observation())).norm();
    double energy = belief.operators().pilotEnergies()[0];
    assertThat((double) score)
        .isCloseTo(
            (matched * matched / antennas - 0.5 * energy) / (energy * energy),
            withinPercentage(0.1));
  }

  @Test
  void covarianceStaysSoundInFloatsWithOneAntennaAndLittleNoise() {
    TestCell cell = TestCell.of(128, 64, 1, false, 8);

    Validation result =
        Slots.validate(
            new Covariance(cell.belief(KernelKind.DIRECT), 10),
            cell.belief(KernelKind.DIRECT),
            0.01,
            30);

    assertThat(result.missed()).isLessThan(0.08);
  }

  private static PlainMatrix correlation(TestCell cell, Transmission slot, Matrix signal) {
    PlainMatrix pilots = PlainMatrix.of(cell.pilots());
    return pilots
        .adjoint()
        .times(PlainMatrix.of(slot.observation()).minus(pilots.times(PlainMatrix.of(signal))));
  }

  private static Decision recover(TestCell cell, Recovery recovery, Transmission slot) {
    if (recovery instanceof Genie genie) {
      genie.reveal(slot.signal().support());
    }
    return cell.recover(recovery, slot.observation());
  }
}
