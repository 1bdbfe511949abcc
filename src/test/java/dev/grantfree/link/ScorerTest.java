package dev.grantfree.link;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import dev.grantfree.measure.Margins;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.Decision;
import org.junit.jupiter.api.Test;

class ScorerTest {
  @Test
  void findsMissesFalseAlarmsAndTheError() {
    Decision estimate = new Decision(Uplink.of(Matrix.zeros(2, 6, false), 1));
    System.arraycopy(new float[] {0, 1.5f, 0, 0, 1, 0}, 0, estimate.signal().data(), 0, 6);
    System.arraycopy(new float[] {0, 8, 0.5f, 0.25f, 4, 0}, 0, estimate.scores(), 0, 6);
    estimate.finish(Decision.Status.RECOVERED, 0, 0);
    SparseRows truth = new SparseRows(1, 2);
    truth.resize(2);
    System.arraycopy(new int[] {1, 3}, 0, truth.devices(), 0, 2);
    System.arraycopy(new float[] {2, -1}, 0, truth.values(), 0, 2);

    estimate.detect(2);
    SlotScore score = Scorer.score(truth, estimate);

    assertThat(score.missed()).containsExactly(3);
    assertThat(score.falseAlarms()).containsExactly(4);
    assertThat(score.signalEnergy()).isEqualTo(5);
    assertThat(score.errorEnergy()).isEqualTo(0.25 + 1 + 1);
    assertThat(score.margins().curve())
        .containsExactly(
            new Margins.ErrorRates(0.5, 0),
            new Margins.ErrorRates(0.5, 0.5),
            new Margins.ErrorRates(0.25, 0.5),
            new Margins.ErrorRates(0, 0.5),
            new Margins.ErrorRates(0, 1));
  }
}
