package dev.grantfree.receiver.amp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.measure.Measures;
import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.testing.PlainMatrix;
import dev.grantfree.testing.Slots;
import dev.grantfree.testing.TestCell;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VampTest {
  /** Aᴴ(AAᴴ + σ²I)⁻¹Y, given antennas enough to measure the variance of its own error. */
  @ParameterizedTest
  @CsvSource({"false,20", "true,10"})
  void whereAllSendItGivesTheLinearMmseEstimate(boolean complex, int antennas) {
    TestCell cell = TestCell.of(40, 24, antennas, complex, 1).with(new Conditions(1, 1, 6));
    Matrix observation = cell.slot(1).observation();
    PlainMatrix a = PlainMatrix.of(cell.pilots());
    PlainMatrix noise = PlainMatrix.of(24, 24, (i, j) -> new Complex(i.equals(j) ? 6 : 0));
    PlainMatrix expected =
        a.adjoint()
            .times(a.times(a.adjoint()).plus(noise).inverse())
            .times(PlainMatrix.of(observation));

    Decision decision =
        cell.recover(new Vamp(cell.belief(KernelKind.DIRECT), 50, false), observation);

    assertThat(expected.relativeError(decision.signal())).isLessThan(0.02);
  }

  @Test
  void itNearsTheOracleOnPilotsSoAlikeThatAmpFails() {
    Matrix pilots = Matrix.gaussian(100, 200, false, 0.3, Rng.of(1, "pilots"));
    for (int i = 0; i < pilots.data().length; i++) {
      pilots.data()[i] += 0.8f;
    }
    ReceiverBelief belief =
        new TestCell(TestCell.uplink(pilots, 2), new Conditions(0.05, 1, 0.01), 1)
            .belief(KernelKind.DIRECT);

    assertThat(nmseDb("vamp", belief))
        .isLessThan(nmseDb("oracle", belief) + 1)
        .isLessThan(nmseDb("amp", belief) - 10);
  }

  private static double nmseDb(String algorithm, ReceiverBelief belief) {
    Recovery recovery = Slots.baseline(algorithm, 50).prepare(belief, Progress.NONE).newRecovery();
    return Slots.validate(recovery, belief, 0.001, 30).nmseDb();
  }

  @Test
  void fewerOrthogonalPilotsThanSymbolsAreFactored() {
    Scenario cell =
        Scenario.of(
            "cell={channel=rayleigh, pilots=zadoff-chu, devices=20, pilot-length=48}",
            "receiver.algorithm=vamp");

    assertThat(Slots.measure(cell, 50, Measures.NMSE_DB)).isLessThan(-30);
  }
}
