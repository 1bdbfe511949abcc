package dev.grantfree.receiver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.link.TrueUplink;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.SlotGenerator;
import dev.grantfree.radio.Transmission;
import dev.grantfree.radio.pilots.PilotKind;
import dev.grantfree.receiver.covariance.Sbl;
import dev.grantfree.receiver.greedy.Clmp;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.testing.PlainMatrix;
import dev.grantfree.testing.Slots;
import dev.grantfree.testing.TestCell;
import java.util.Comparator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The algorithms that learn each device's power, against plain references and published figures.
 */
class CovarianceLearningTest {
  private static final double NOISE = 1.5;

  @ParameterizedTest
  @CsvSource({"false,5,GRAM", "true,3,DIRECT"})
  void clmpAddsTheDevicesThatLowerTheLikelihoodMost(
      boolean complex, int antennas, KernelKind kind) {
    TestCell cell = TestCell.of(30, 10, antennas, complex, 3).with(new Conditions(0.3, 1, NOISE));
    Matrix observation = cell.slot(1).observation();
    float[] scores = cell.recover(new Clmp(cell.belief(kind)), observation).scores();
    PlainMatrix pilots = PlainMatrix.of(cell.pilots());
    PlainMatrix y = PlainMatrix.of(observation);

    double[] powers = new double[30];
    for (int expected : highest(scores, 4)) {
      double least = Double.POSITIVE_INFINITY;
      double[] best = powers;
      for (int device = 0; device < 30; device++) {
        double[] tried = powers.clone();
        PlainMatrix a = pilots.column(device);
        PlainMatrix filter = a.adjoint().times(covariance(pilots, powers).inverse());
        double q = filter.times(a).trace();
        tried[device] = Math.max(Math.pow(filter.times(y).norm(), 2) / antennas - q, 0) / (q * q);
        PlainMatrix sigma = covariance(pilots, tried);
        double cost =
            sigma.logDeterminant() + y.adjoint().times(sigma.inverse()).times(y).trace() / antennas;
        if (powers[device] == 0 && cost < least) {
          least = cost;
          best = tried;
        }
      }
      assertThat(powers[expected]).isZero();
      powers = best;
      assertThat(powers[expected]).isPositive();
    }
  }

  /** Expectation maximisation takes γ to ‖γaᴴΣ⁻¹Y‖²/antennas + γ − γ²aᴴΣ⁻¹a. */
  @ParameterizedTest
  @CsvSource({"false,6", "true,4"})
  void sblEndsAtAFixedPointOfExpectationMaximisation(boolean complex, int antennas) {
    TestCell cell = TestCell.of(30, 12, antennas, complex, 4).with(new Conditions(0.15, 1, NOISE));
    Matrix observation = cell.slot(1).observation();
    Decision decision = cell.recover(new Sbl(cell.belief(KernelKind.DIRECT), 200), observation);
    PlainMatrix pilots = PlainMatrix.of(cell.pilots());
    double[] powers = IntStream.range(0, 30).mapToDouble(j -> decision.scores()[j]).toArray();

    PlainMatrix filters =
        diagonal(30, j -> powers[j])
            .times(pilots.adjoint())
            .times(covariance(pilots, powers).inverse());
    PlainMatrix means = filters.times(PlainMatrix.of(observation));
    PlainMatrix explained = filters.times(pilots);

    assertThat(means.relativeError(decision.signal())).isLessThan(0.01);
    for (int j = 0; j < 30; j++) {
      double next =
          Math.pow(means.rowNorm(j), 2) / antennas
              + powers[j] * (1 - explained.entries()[j][j].getReal());
      assertThat(next).isCloseTo(powers[j], within(0.005 * powers[j]));
    }
  }

  /**
   * The setting of Marata, Ollila and Alves: 50 of 1,000 devices send 64 QPSK symbols, with gains
   * from −15 to 0 dB that the receiver is not told.
   */
  @ParameterizedTest
  @CsvSource({
    "clmp,20,0.066,100",
    "clmp,40,0.019,200",
    "clmp,60,0.0057,300",
    "covariance,20,0.066,30",
    "covariance,40,0.019,60",
    "covariance,60,0.0057,120"
  })
  void theHighestScoresMissAsManyAsPublished(
      String algorithm, int antennas, double published, int slots) {
    assertThat(topKMissed(algorithm, antennas, slots)).isCloseTo(published, withinPercentage(33));
  }

  private static double topKMissed(String algorithm, int antennas, int slots) {
    Rng rng = Rng.of(1, "top k");
    TrueUplink believed = TestCell.uplink(PilotKind.QPSK.draw(64, 1000, 0, true, rng), antennas);
    TestCell cell = new TestCell(believed, new Conditions(0.05, 1, 1), 1);
    Recovery recovery =
        Slots.baseline(algorithm, 10)
            .prepare(cell.belief(KernelKind.GRAM), Progress.NONE)
            .newRecovery();
    long missed = 0;
    for (int slot = 0; slot < slots; slot++) {
      float[] gains = new float[1000];
      int[] senders =
          IntStream.of(new PermutationSampler(rng, 1000, 50).sample()).sorted().toArray();
      IntStream.of(senders)
          .forEach(device -> gains[device] = (float) Math.pow(10, -1.5 * rng.nextDouble()));

      Transmission sent =
          SlotGenerator.transmit(
              TestCell.uplink(believed.pilots(), antennas, gains),
              senders,
              cell.conditions(),
              0,
              slot);
      missed +=
          IntStream.of(highest(cell.recover(recovery, sent.observation()).scores(), 50))
              .filter(device -> gains[device] == 0)
              .count();
    }
    return missed / (50.0 * slots);
  }

  private static int[] highest(float[] scores, int count) {
    return IntStream.range(0, scores.length)
        .boxed()
        .sorted(Comparator.comparingDouble(j -> -scores[j]))
        .limit(count)
        .mapToInt(j -> j)
        .toArray();
  }

  private static PlainMatrix covariance(PlainMatrix pilots, double[] powers) {
    return pilots
        .times(diagonal(powers.length, j -> powers[j]))
        .times(pilots.adjoint())
        .plus(diagonal(pilots.rows(), i -> NOISE));
  }

  private static PlainMatrix diagonal(int size, IntToDoubleFunction entry) {
    return PlainMatrix.of(
        size, size, (i, j) -> new Complex(i.equals(j) ? entry.applyAsDouble(i) : 0));
  }
}
