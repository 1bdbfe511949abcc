package dev.grantfree.receiver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.link.SlotEvaluator;
import dev.grantfree.link.Validation;
import dev.grantfree.measure.IndependentSlots;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.Totals;
import dev.grantfree.radio.Transmission;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.UnusedKnowledge;
import dev.grantfree.testing.Slots;
import dev.grantfree.testing.TestCell;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StopEarlyTest {
  private static final String CELL =
      "traffic.activity = 0.04, receiver { false-alarm = 0.01, assume.channel = known }, "
          + "cell { devices = 100, pilot-length = 24, antennas = 4, channel = rayleigh }, ";
  private static final String POSTERIOR = "receiver.threshold = posterior, ";

  @ParameterizedTest
  @ValueSource(
      strings = {
        POSTERIOR + "cell.snr-db = -5",
        POSTERIOR + "cell.snr-db = 50",
        POSTERIOR + "cell { snr-db = 5, channel = gaussian, antennas = 1 }",
        POSTERIOR + "cell { snr-db = -10, antennas = 32, devices = 200 }",
        POSTERIOR + "cell { snr-db = -8, pilot-length = 90, antennas = 1 }",
        POSTERIOR + "cell { snr-db = 0, pilots = dft, max-delay = 1 }",
        POSTERIOR + "cell { snr-db = 0, impairments.frequency-offset = 0.01 }",
        POSTERIOR + "cell { channel = cell-free, access-points = 3, antennas = 2 }",
        "receiver.algorithm = amp, cell.snr-db = -5",
        "receiver.algorithm = amp, cell.snr-db = 50",
        "receiver.algorithm = vamp, cell.snr-db = -5"
      })
  void stoppingEarlyDoesAsWellForLessWork(String settings) {
    Scenario scenario = Scenario.parse(CELL + settings);
    ReceiverBelief belief = TestCell.belief(scenario);

    Validation early = Slots.validate(recovery(scenario, belief), belief, 0.01, 150);
    Validation whole =
        Slots.validate(
            recovery(scenario.with("receiver.stop-early", "off"), belief), belief, 0.01, 150);

    assertThat(early.meanWork()).isLessThan(0.95 * whole.meanWork());
    assertThat(early.losesMoreThan(whole)).isFalse();
    assertThat(early.nmseDb()).isLessThan(whole.nmseDb() + 0.5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"du-psista", "amp", "vamp"})
  void aRecoveryAnswersAtItsDeadlineWithWhatItHas(String algorithm) {
    Scenario scenario =
        Scenario.parse(CELL + "cell { snr-db = 0, antennas = 8 }, traffic.activity = 0.2")
            .with("receiver.algorithm", algorithm);
    ReceiverBelief belief = TestCell.belief(scenario);
    Recovery recovery = recovery(scenario, belief);
    Decision decision = new Decision(belief.dimensions());

    for (int index = 0; index < 10; index++) {
      Transmission slot = SyntheticSlots.independent(belief, index);
      decision.begin(SlotPrior.NONE, Deadline.NONE);
      recovery.recover(slot.observation(), decision);
      long limit = decision.work() * 3 / 4;
      decision.begin(SlotPrior.NONE, (done, more) -> done + more <= limit);
      recovery.recover(slot.observation(), decision);

      assertThat(decision.work()).isBetween(limit / 3, limit);
      int[] senders = slot.signal().support();
      float[] rising = decision.scores().clone();
      Arrays.sort(rising);
      decision.detect(rising[rising.length - senders.length - 1]);
      assertThat(
              Arrays.stream(decision.detected()).filter(j -> Arrays.binarySearch(senders, j) >= 0))
          .hasSizeGreaterThan(senders.length / 2);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"du-psista", "amp", "vamp"})
  void inAnEasyCellASlotThatIsCutShortGivesNoFloodOfFalseAlarms(String algorithm) {
    Scenario scenario =
        Scenario.parse(CELL + "cell { snr-db = 10, antennas = 8 }, traffic.activity = 0.08")
            .with("receiver.algorithm", algorithm);
    ReceiverBelief belief = TestCell.belief(scenario);
    Recovery recovery = recovery(scenario, belief);
    Validation whole = Slots.validate(recovery, belief, 0.01, 60);
    SlotEvaluator evaluator = SlotEvaluator.ofRecoveries();

    for (double share : new double[] {0.2, 0.5}) {
      Deadline deadline = (done, more) -> done + more <= share * whole.meanWork();
      IndependentSlots scores = new IndependentSlots();
      for (int index = 0; index < 30; index++) {
        SlotEvaluator.Task task =
            new SlotEvaluator.Task(
                SyntheticSlots.independent(belief, index),
                SlotPrior.NONE,
                whole.threshold(),
                0,
                deadline);
        scores.add(evaluator.evaluate(recovery, belief, List.of(task)).get(0).score());
      }

      assertThat(scores.value(Measures.FALSE_ALARM).orElseThrow()).isLessThan(0.06);
      assertThat(scores.value(Measures.MISSED_DETECTION).orElseThrow()).isLessThan(0.5);
    }
  }

  @Test
  void autoIsOffWhereTheLayersAreFixed() {
    Scenario free = Scenario.parse(CELL + POSTERIOR);
    Scenario fixed = free.with("receiver.layers", 6);

    assertThat(mostThorough(free).choice().fullLabel()).endsWith(" stop-early=on");
    assertThat(mostThorough(fixed).choice().stopsEarly()).isFalse();
    assertThat(mostThorough(fixed.with("receiver.stop-early", "on")).choice().stopsEarly())
        .isTrue();
  }

  @Test
  void askingItOfSoftThresholdsGetsAWarning() {
    assertThat(UnusedKnowledge.warnings(Scenario.of("receiver.stop-early=on")))
        .singleElement()
        .asString()
        .startsWith("receiver.stop-early has no effect");
    assertThat(UnusedKnowledge.warnings(Scenario.parse(CELL + "receiver.stop-early=on"))).isEmpty();
  }

  @Test
  void inARunHardSlotsUseWhatTheBudgetHasLeftOnAnyNumberOfThreads() {
    Scenario loose =
        Scenario.parse(
            CELL
                + POSTERIOR
                + """
                clock = virtual, slots = 300, slot = 10ms, cell.snr-db = -4, traffic.retries = 0
                trainer.enabled = off, dashboard.enabled = off
                receiver { period = 3, sketch-size = 16, layers = 14, stop-early = on, cost.overhead = 0 }
                """);
    Totals free = Run.of(loose).execute().total();
    double median = free.slots().latency().quantile(0.5).orElseThrow();
    Scenario tight = loose.with("receiver.budget", Math.round(1.7 * median) + "ns");

    Totals cut = Run.of(tight.with("threads", 1)).execute().total();

    assertThat(free.slots().latency().quantile(0.97).orElseThrow())
        .isGreaterThan(Math.round(1.7 * median));
    assertThat(cut.slots().late()).isZero();
    assertThat(cut.packets().delivered()).isGreaterThan(free.packets().delivered() * 97 / 100);
    assertThat(Run.of(tight.with("threads", 3)).execute().total().packets().delivered())
        .isEqualTo(cut.packets().delivered());
  }

  private static Configuration mostThorough(Scenario scenario) {
    return scenario.receiverBuilder().mostThorough(scenario.outline());
  }

  private static Recovery recovery(Scenario scenario, ReceiverBelief belief) {
    return mostThorough(scenario).prepare(belief, Progress.NONE).newRecovery();
  }
}
