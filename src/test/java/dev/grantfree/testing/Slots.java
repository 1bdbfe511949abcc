package dev.grantfree.testing;

import dev.grantfree.link.DataPhase;
import dev.grantfree.link.ReceiverBuilder;
import dev.grantfree.link.Scorer;
import dev.grantfree.link.Validation;
import dev.grantfree.measure.IndependentSlots;
import dev.grantfree.measure.Measure;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Genie;
import dev.grantfree.receiver.Preparation;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.kernel.Kernel;
import dev.grantfree.scenario.Scenario;
import java.util.List;

/** Recovers a scenario's test slots as a study does, and adds up their scores. */
public final class Slots {
  private Slots() {}

  public static IndependentSlots scored(Scenario scenario, int count) {
    Kernel kernel = scenario.newKernel();
    Preparation believed = scenario.believed(kernel);
    ReceiverBuilder builder = scenario.receiverBuilder();
    Recovery recovery =
        builder.prepare(builder.mostThorough(scenario.outline()), believed).newRecovery();
    double threshold = Validation.of(recovery, believed, builder.falseAlarm(), count).threshold();
    Decision decision = new Decision(kernel.uplink());
    IndependentSlots scores = new IndependentSlots();
    for (int index = 0; index < count; index++) {
      Transmission slot = scenario.testSlot(kernel.uplink(), index);
      Genie.recoverAll(
          recovery, List.of(slot.observation()), any -> slot.signal().support(), List.of(decision));
      decision.detect(threshold);
      SlotScore score = Scorer.score(slot.signal(), decision);
      if (scenario.data().isPresent()) {
        DataPhase phase =
            new DataPhase(
                scenario.data().get(),
                kernel,
                believed.conditions(),
                scenario.cell().impairments());
        phase.combine(slot.observation(), decision);
        score = score.withData(phase.score(slot.signal(), scenario.cell().noiseVariance(), index));
      }
      scores.add(kernel.uplink().layout().devicesOf(slot.signal().support()), score);
    }
    return scores;
  }

  public static double measure(Scenario scenario, int count, Measure measure) {
    return scored(scenario, count).value(measure).orElseThrow();
  }
}
