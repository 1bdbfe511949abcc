package dev.grantfree.link;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import dev.grantfree.measure.ScoreHistogram;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.Decision;
import org.junit.jupiter.api.Test;

class ScorerTest {
  @Test
  void findsMissesFalseAlarmsAndTheError() {
    Decision decision = new Decision(Dimensions.of(Matrix.zeros(2, 6, false), 1));
    System.arraycopy(new float[] {0, 1.5f, 0, 0, 1, 0}, 0, decision.signal().data(), 0, 6);
    System.arraycopy(new float[] {0, 8, 0.5f, 0.25f, 4, 0}, 0, decision.scores(), 0, 6);
    decision.finish(Decision.Status.RECOVERED, 0, 0);
    SparseRows truth = new SparseRows(1, 2);
    truth.resize(2);
    System.arraycopy(new int[] {1, 3}, 0, truth.columns(), 0, 2);
    System.arraycopy(new float[] {2, -1}, 0, truth.values(), 0, 2);

    decision.detect(2);
    SlotScore score = Scorer.score(truth, decision, false, null);

    assertThat(score.missed()).containsExactly(3);
    assertThat(score.falseAlarms()).containsExactly(4);
    assertThat(score.signalEnergy()).isEqualTo(5);
    assertThat(score.errorEnergy()).isEqualTo(0.25 + 1 + 1);
    assertThat(score.histogram().curve())
        .containsExactly(
            new ScoreHistogram.ErrorRates(0.5, 0),
            new ScoreHistogram.ErrorRates(0.5, 0.5),
            new ScoreHistogram.ErrorRates(0.25, 0.5),
            new ScoreHistogram.ErrorRates(0, 0.5),
            new ScoreHistogram.ErrorRates(0, 1));
  }
}
