package dev.grantfree.receiver.unfolded.posterior;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.link.SlotEvaluator;
import dev.grantfree.measure.IndependentSlots;
import dev.grantfree.measure.Measures;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.SlotPrior;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.model.StartingModels;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.testing.Slots;
import dev.grantfree.testing.TestCell;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RedoneSlotTest {
  @ParameterizedTest
  @ValueSource(
      strings = {"channel = rayleigh, snr-db = 10", "channel = cell-free, access-points = 3"})
  void aRedoneSlotIsScoredOnTheScaleThatTheThresholdWasSetFor(String channel) {
    Scenario cell =
        Scenario.parse(
            "traffic.activity = 0.02, cell { devices = 200, pilot-length = 64, antennas = 4, "
                + channel
                + " }");
    ReceiverBelief belief = TestCell.belief(cell);
    Model sound = StartingModels.posterior(Schedule.exact(8), false);
    Model wild = StartingModels.posterior(Schedule.exact(8), false);
    Arrays.fill(wild.eta(), 50);
    double threshold =
        Slots.validate(new PosteriorLayers(belief, sound), belief, 0.01, 100).threshold();
    IndependentSlots scores = new IndependentSlots();

    for (int slot = 0; slot < 30; slot++) {
      SlotEvaluator.Task task =
          new SlotEvaluator.Task(
              cell.testSlot(TestCell.uplink(cell), slot), SlotPrior.NONE, threshold, 0);
      scores.add(
          SlotEvaluator.ofRecoveries()
              .evaluate(new PosteriorLayers(belief, wild), belief, List.of(task))
              .get(0)
              .score());
    }

    assertThat(scores.value(Measures.BLOWN_UP).orElseThrow()).isGreaterThan(0.8);
    assertThat(scores.value(Measures.FALSE_ALARM).orElseThrow()).isLessThan(0.04);
    assertThat(scores.value(Measures.MISSED_DETECTION).orElseThrow()).isLessThan(0.15);
  }
}
