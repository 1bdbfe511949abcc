package dev.grantfree.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grantfree.measure.DataScore;
import dev.grantfree.measure.IndependentSlots;
import dev.grantfree.measure.Measures;
import dev.grantfree.radio.DataFormat;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.estimation.Combiner;
import dev.grantfree.receiver.estimation.Oracle;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.testing.TestCell;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexField;
import org.apache.commons.math3.linear.FieldLUDecomposition;
import org.apache.commons.math3.linear.FieldMatrix;
import org.apache.commons.math3.linear.MatrixUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DataPhaseTest {
  private static final Scenario CROWD =
      Scenario.of(
          "cell={devices=500, pilot-length=64, antennas=32, channel=rayleigh}",
          "traffic.senders=25",
          "data.symbols=100");

  /** The values are those of a separate simulation in NumPy. */
  @ParameterizedTest
  @CsvSource({
    "4, uncoded, bit-error, 0.071, 10, 100",
    "10, uncoded, bit-error, 0.152, 10, 100",
    "4, finite-blocklength, packet-error, 0.005, 33, 1500",
    "10, finite-blocklength, packet-error, 0.35, 10, 200"
  })
  void errorsWithTheOraclesChannelsAreThoseOfAnotherSimulation(
      double noise, String decoding, String measure, double expected, double percent, int slots) {
    Scenario cell = CROWD.with("cell.noise-variance", noise).with("data.decoding", decoding);
    assertThat(
            simulate(cell, slots, false)
                .value(Measures.ALL.find(measure).orElseThrow())
                .orElseThrow())
        .isCloseTo(expected, withinPercentage(percent));
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "0.2, 1", "0.8, 4"})
  void oneSendersBitErrorsFollowTheClosedFormForRayleighFading(double noise, int spreading) {
    Scenario cell =
        Scenario.of(
            "cell={devices=2, pilot-length=256, channel=rayleigh, noise-variance=" + noise + "}",
            "traffic.senders=1",
            "data={symbols=50, decoding=uncoded, spreading=" + spreading + "}");
    double bitSnr = spreading / noise / 2;
    assertThat(simulate(cell, 6000, false).value(Measures.BIT_ERROR).orElseThrow())
        .isCloseTo((1 - Math.sqrt(bitSnr / (1 + bitSnr))) / 2, withinPercentage(6));
  }

  @Test
  void aDetectorWithoutChannelsGetsTheLinearMmseOnes() {
    Scenario cell = CROWD.with("cell.noise-variance", 10);
    IndependentSlots given = simulate(cell, 20, false);
    IndependentSlots fitted = simulate(cell, 20, true);
    assertThat(fitted.ratio(Measures.PACKET_ERROR)).isEqualTo(given.ratio(Measures.PACKET_ERROR));
    assertThat(fitted.value(Measures.MULTIPLY_ADDS).orElseThrow())
        .isGreaterThan(given.value(Measures.MULTIPLY_ADDS).orElseThrow());
  }

  /** With long pilots the estimates' error is negligible, so the ridge is the noise. */
  @ParameterizedTest
  @CsvSource({"rayleigh, 3, 2", "rayleigh, 9, 2", "gaussian, 3, 3", "gaussian, 9, 1"})
  void theCombinerIsThatOfAPlainInverse(String channel, int senders, int spreading) {
    Scenario cell =
        Scenario.of(
            "cell={devices=12, pilot-length=20000, antennas=2, noise-variance=0.5, channel="
                + channel
                + "}",
            "traffic.senders=" + senders,
            "data={symbols=10, spreading=" + spreading + "}");
    ReceiverBelief belief = TestCell.belief(cell);
    Transmission slot = cell.testSlot(TestCell.uplink(cell), 0);

    Combiner combiner = new Combiner(cell.data().orElseThrow(), belief);
    combiner.build(slot.signal(), 10);

    int size = 2 * spreading;
    boolean complex = cell.cell().complex();
    FieldMatrix<Complex> h =
        MatrixUtils.createFieldMatrix(ComplexField.getInstance(), size, senders);
    FieldMatrix<Complex> adjoint = h.transpose();
    for (int k = 0; k < senders; k++) {
      float[] column = new float[2 * size];
      cell.data().orElseThrow().spread(slot.signal(), k, belief.dimensions(), column, 0);
      for (int i = 0; i < size; i++) {
        h.setEntry(i, k, entry(column, 0, i, complex));
        adjoint.setEntry(k, i, h.getEntry(i, k).conjugate());
      }
    }
    FieldMatrix<Complex> noise =
        MatrixUtils.createFieldIdentityMatrix(ComplexField.getInstance(), size)
            .scalarMultiply(new Complex(0.5));
    FieldMatrix<Complex> expected =
        new FieldLUDecomposition<>(h.multiply(adjoint).add(noise)).getSolver().solve(h);
    for (int k = 0; k < senders; k++) {
      for (int i = 0; i < size; i++) {
        Complex found =
            entry(combiner.weights(), combiner.startOf(slot.signal().columns()[k]), i, complex);
        assertThat(found.subtract(expected.getEntry(i, k)).abs()).isCloseTo(0, within(1e-3));
      }
    }
  }

  @Test
  void notEvenOneBitGetsThroughWithoutASignal() {
    DataFormat oneBit = CROWD.with("data.payload-bits", 1).data().orElseThrow();
    assertThat(DataPhase.lossProbability(oneBit, 1e-6)).isGreaterThan(0.99);
    assertThat(DataPhase.lossProbability(oneBit, Double.POSITIVE_INFINITY)).isZero();
  }

  @Test
  void aPayloadThatCannotBeSentIsRefused() {
    assertThatThrownBy(() -> Scenario.of("data={symbols=49, decoding=uncoded}"))
        .hasMessageContaining("data.symbols must be at least 50");
    assertThatThrownBy(() -> CROWD.with("data.spreading", 129))
        .hasMessageContaining("data.spreading times cell.antennas is over 4096");
  }

  private static Complex entry(float[] values, int start, int i, boolean complex) {
    return complex
        ? new Complex(values[start + 2 * i], values[start + 2 * i + 1])
        : new Complex(values[start + i]);
  }

  private static IndependentSlots simulate(Scenario cell, int slots, boolean withoutChannels) {
    ReceiverBelief belief = TestCell.belief(cell);
    Oracle oracle = new Oracle(belief);
    DataPhase phase = new DataPhase(cell.data().orElseThrow(), belief);
    Decision decision = new Decision(belief.dimensions());
    IndependentSlots scores = new IndependentSlots();
    for (int index = 0; index < slots; index++) {
      Transmission slot = cell.testSlot(cell.trueUplink(belief.pilots()), index);
      oracle.reveal(slot.signal().support());
      oracle.recover(slot.observation(), decision);
      if (withoutChannels) {
        decision.finishDetection(0, decision.work());
      }
      decision.detect(0.5);
      phase.combine(slot.observation(), decision);
      DataScore payloads = phase.score(slot, index);
      scores.add(Scorer.score(slot.signal(), decision, false, payloads));
    }
    return scores;
  }
}
