package dev.grantfree.receiver.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.core.Text;
import dev.grantfree.measure.Measures;
import dev.grantfree.radio.ColumnLayout;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.SlotPrior;
import dev.grantfree.receiver.SyntheticSlots;
import dev.grantfree.receiver.estimation.LogOdds;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.testing.Slots;
import dev.grantfree.testing.TestCell;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExactOddsTest {
  private static final List<String> CELLS =
      List.of(
          "channel = gaussian, antennas = 3, snr-db = 0",
          "channel = gaussian, max-delay = 1, snr-db = 50",
          "channel = rayleigh, antennas = 2, max-delay = 2, snr-db = -10",
          "channel = rayleigh, antennas = 2, pilots = dft, snr-db = 50",
          "channel = path-loss, antennas = 4, max-delay = 1",
          "channel = rayleigh, antennas = 2, subcarriers = 5, multipath { profile = tdl-c, delay-spread = 10us }, snr-db = 20",
          "channel = path-loss, antennas = 3, max-delay = 1, doppler-hz = 1000",
          "channel = cell-free, access-points = 3, antennas = 2");

  /** The guesses pass through more members than there are symbols. */
  @Property(tries = 30, seed = "1")
  void afterAnyChangesTheOddsAreThoseOfTheGaussianLikelihood(@ForAll long seed) {
    Rng rng = Rng.of(seed, "changes");
    Scenario cell = cell(8, 5, CELLS.get(rng.nextInt(CELLS.size()))).with("seed", seed);
    ReceiverBelief belief = TestCell.belief(cell).withModes(2);
    Matrix observation = SyntheticSlots.independent(belief, 0).observation();
    Hypothesis guess = new Hypothesis(belief);
    guess.start(observation, SlotPrior.NONE, new int[0]);
    int[] state = IntStream.range(0, 8).map(guess::chosen).toArray();
    double empty = logPosterior(belief, observation, state);

    for (int change = 0; change < 25; change++) {
      int device = rng.nextInt(8);
      state[device] =
          rng.nextInt(4) == 0
              ? Hypothesis.SILENT
              : belief.layout().column(device, rng.nextInt(belief.layout().delays()));
      guess.choose(device, state[device]);

      double expected = logPosterior(belief, observation, state) - empty;
      assertThat(guess.logProbability()).isCloseTo(expected, within(0.01 + 1e-5 * Math.abs(empty)));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "channel = gaussian, antennas = 2, snr-db = -2",
        "channel = rayleigh, antennas = 6, max-delay = 1, snr-db = -6"
      })
  void theSamplersOddsAreThoseOfSummingOverAllStates(String settings) {
    ReceiverBelief belief = TestCell.belief(cell(5, 4, settings));
    ColumnLayout layout = belief.layout();
    Recovery gibbs = Slots.baseline("gibbs", 10_000).prepare(belief, Progress.NONE).newRecovery();
    for (int slot = 0; slot < 3; slot++) {
      Matrix observation = SyntheticSlots.independent(belief, slot).observation();
      double total = 0;
      double[] sent = new double[5];
      for (int code = 0; code < Math.pow(layout.delays() + 1, 5); code++) {
        int[] state = new int[5];
        for (int device = 0, rest = code; device < 5; device++, rest /= layout.delays() + 1) {
          int choice = rest % (layout.delays() + 1);
          state[device] = choice == 0 ? Hypothesis.SILENT : layout.column(device, choice - 1);
        }
        double probability = Math.exp(logPosterior(belief, observation, state));
        total += probability;
        for (int device = 0; device < 5; device++) {
          sent[device] += state[device] == Hypothesis.SILENT ? 0 : probability;
        }
      }
      Decision decision = new Decision(belief.dimensions());

      gibbs.recover(observation, decision);

      for (int device = 0; device < 5; device++) {
        // A step of 0.004 in a score near 1 is 0.16 in the log-odds.
        assertThat(decision.deviceScores()[device])
            .isCloseTo(
                LogOdds.score(Math.log(sent[device] / (total - sent[device]))), within(0.004f));
      }
    }
  }

  /**
   * Whitened energies are Gamma(antennas) for a silent device, and 1 + m · SNR times that for a
   * sender.
   */
  @Test
  void withOrthogonalPilotsTheGenieMissesAsTheGammaDistributionSays() {
    Scenario cell =
        cell(13, 13, "channel = rayleigh, pilots = zadoff-chu, antennas = 4, noise-variance = 4")
            .with("receiver.algorithm", "genie")
            .with("receiver.false-alarm", 0.02);
    GammaDistribution energy = new GammaDistribution(4, 1);

    assertThat(Slots.measure(cell, 3000, Measures.MISSED_DETECTION))
        .isCloseTo(
            energy.cumulativeProbability(
                energy.inverseCumulativeProbability(0.98) / (1 + 13 / 4.0)),
            withinPercentage(8));
  }

  private static Scenario cell(int devices, int symbols, String settings) {
    return Scenario.parse(
        Text.format(
            "traffic.activity = 0.3, cell { devices = %d, pilot-length = %d, %s }",
            devices, symbols, settings));
  }

  /** Up to a constant, from each access point's covariance written out as a real matrix. */
  private static double logPosterior(ReceiverBelief belief, Matrix observation, int[] state) {
    Dimensions dimensions = belief.dimensions();
    int[] columns = Arrays.stream(state).filter(column -> column != Hypothesis.SILENT).toArray();
    int length = dimensions.parts() * dimensions.pilotLength();
    double sum = columns.length * Math.log(0.3 / 0.7 / belief.layout().delays());
    for (int antenna = 0; antenna < dimensions.antennas(); antenna++) {
      RealMatrix covariance =
          MatrixUtils.createRealIdentityMatrix(length)
              .scalarMultiply(belief.conditions().noiseVariance() / dimensions.parts());
      for (int column :
          belief
              .layout()
              .withAllModes(
                  Arrays.stream(columns).map(first -> first / belief.layout().rank()).toArray())) {
        double power =
            belief.power(column, antenna * dimensions.points() / dimensions.antennas())
                / dimensions.parts();
        for (int turn = 0; turn < dimensions.parts(); turn++) {
          RealVector pilot = realForm(belief.pilots().toMatrix(), column, turn == 1);
          covariance = covariance.add(pilot.outerProduct(pilot).scalarMultiply(power));
        }
      }
      LUDecomposition factors = new LUDecomposition(covariance, 0);
      RealVector heard = realForm(observation, antenna, false);
      sum -=
          (heard.dotProduct(factors.getSolver().solve(heard)) + Math.log(factors.getDeterminant()))
              / 2;
    }
    return sum;
  }

  private static RealVector realForm(Matrix matrix, int column, boolean timesI) {
    int rows = matrix.rows();
    double[] values = new double[matrix.parts() * rows];
    Arrays.setAll(
        values,
        i ->
            i < rows == timesI
                ? (timesI ? -1 : 1) * matrix.imaginary(i % rows, column)
                : matrix.real(i % rows, column));
    return MatrixUtils.createRealVector(values);
  }
}
