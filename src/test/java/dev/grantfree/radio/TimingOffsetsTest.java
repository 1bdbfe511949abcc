package dev.grantfree.radio;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.adapt.Fixtures;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import dev.grantfree.link.Scorer;
import dev.grantfree.link.TrueUplink;
import dev.grantfree.measure.IndependentSlots;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.receiver.Decision;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.UnusedKnowledge;
import dev.grantfree.testing.PlainMatrix;
import dev.grantfree.testing.Slots;
import dev.grantfree.testing.TestCell;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimingOffsetsTest {
  private static final Scenario CELL =
      Fixtures.small(
          "cell={channel=rayleigh, devices=50, pilot-length=26, antennas=10, max-delay=3, noise-variance=1}",
          "traffic.senders=30",
          "receiver.false-alarm=0.15");

  @Test
  void aSendersPilotArrivesLateByAUniformDelay() {
    Scenario cell = CELL.with("cell.noise-variance", 0);
    TrueUplink uplink = TestCell.uplink(cell);
    Matrix onTime = cell.with("cell.max-delay", 0).cell().drawPilots(1).toMatrix();
    long[] counts = new long[4];

    for (int seed = 0; seed < 400; seed++) {
      Transmission slot = SlotGenerator.transmit(uplink, new int[] {9}, cell.conditions(), 0, seed);
      int delay = slot.signal().columns()[0] - 4 * 9;
      Complex fading = new Complex(slot.signal().values()[0], slot.signal().values()[1]);
      PlainMatrix expected =
          PlainMatrix.of(
              29,
              1,
              (i, j) ->
                  i < delay || i - delay >= 26
                      ? Complex.ZERO
                      : fading.multiply(
                          new Complex(onTime.real(i - delay, 9), onTime.imaginary(i - delay, 9))));
      assertThat(expected.relativeError(slot.observation().select(new int[] {0}))).isLessThan(1e-6);
      counts[delay]++;
    }

    assertThat(Arrays.stream(counts).min().orElseThrow()).isGreaterThan(70);
  }

  @ParameterizedTest
  @ValueSource(strings = {"du-psista", "covariance"})
  void knowingOfOneDelayBeatsTakingEachForADevice(String algorithm) {
    Scenario unaware = CELL.with("receiver.algorithm", "sbl");

    assertThat(errors(CELL.with("receiver.algorithm", algorithm)))
        .isLessThan(0.06)
        .isLessThan(errors(unaware));
    assertThat(UnusedKnowledge.warnings(unaware))
        .singleElement()
        .asString()
        .contains("sbl does not know that a device has one delay");
  }

  @Test
  void aSenderWithAWrongDelayIsDetectedButItsPacketIsLost() {
    TrueUplink uplink = TestCell.uplink(CELL);
    Decision decision = new Decision(uplink.dimensions());
    IntStream.of(4 * 2 + 1, 4 * 5 + 3, 4 * 8, 4 * 8 + 1)
        .forEach(column -> decision.scores()[column] = 2);
    decision.scores()[4 * 2] = 1.5f;
    decision.finishDetection(1, 0);
    decision.detect(1);

    SlotScore score =
        Scorer.score(
            SparseRows.of(uplink.dimensions().planes(), new int[] {2, 4 * 2 + 1, 4 * 5}),
            decision,
            false,
            null);

    assertThat(score.missed()).containsExactly(0);
    assertThat(score.wrongDelays()).containsExactly(5);
    assertThat(score.falseAlarms()).containsExactly(8);
    assertThat(score.silent()).isEqualTo(47);
    assertThat(score.lost()).containsExactly(0, 5);
  }

  @Test
  void aRunReportsWrongDelaysOnlyWhereSendersCanBeLate() {
    Scenario run =
        CELL.with("receiver.algorithm", "amp")
            .with("slots", 30)
            .with("trainer.enabled", "off")
            .with("traffic.retries", 0)
            .with("slot", "1s")
            .with("receiver.budget", "1s");

    assertThat(Run.of(run).execute().total().sums().value(Measures.WRONG_DELAY).orElseThrow())
        .isBetween(1e-3, 0.3);
    assertThat(
            Run.of(run.with("cell.max-delay", 0))
                .execute()
                .total()
                .sums()
                .value(Measures.WRONG_DELAY))
        .isEmpty();
  }

  private static double errors(Scenario scenario) {
    IndependentSlots scores = Slots.scored(scenario, 40);
    return scores.value(Measures.MISSED_DETECTION).orElseThrow()
        + scores.value(Measures.WRONG_DELAY).orElseThrow();
  }
}
