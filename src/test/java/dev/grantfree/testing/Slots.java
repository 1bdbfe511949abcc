package dev.grantfree.testing;

import dev.grantfree.link.DataPhase;
import dev.grantfree.link.Detectors;
import dev.grantfree.link.ReceiverBuilder;
import dev.grantfree.link.Scorer;
import dev.grantfree.link.TrueUplink;
import dev.grantfree.link.Validation;
import dev.grantfree.measure.IndependentSlots;
import dev.grantfree.measure.Measure;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.Baseline;
import dev.grantfree.receiver.BaselineConfiguration;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Genie;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.unfolded.UnfoldedModel;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.scenario.Scenario;
import java.util.List;

/** Recovers a scenario's test slots as a study does, and adds up their scores. */
public final class Slots {
  private Slots() {}

  public static IndependentSlots scored(Scenario scenario, int count) {
    ReceiverBelief belief = TestCell.belief(scenario);
    TrueUplink truth = scenario.trueUplink(belief.pilots());
    ReceiverBuilder builder = scenario.receiverBuilder();
    Recovery recovery =
        builder
            .prepare(builder.mostThorough(scenario.outline()), belief, Progress.NONE)
            .newRecovery();
    double threshold = Slots.validate(recovery, belief, builder.falseAlarm(), count).threshold();
    Decision decision = new Decision(belief.dimensions());
    IndependentSlots scores = new IndependentSlots();
    for (int index = 0; index < count; index++) {
      Transmission slot = scenario.testSlot(truth, index);
      Genie.recoverAll(
          recovery, List.of(slot.observation()), any -> slot.signal().support(), List.of(decision));
      decision.detect(threshold);
      SlotScore score = Scorer.score(slot.signal(), decision);
      if (scenario.data().isPresent()) {
        DataPhase phase = new DataPhase(scenario.data().get(), belief);
        phase.combine(slot.observation(), decision);
        score = score.withData(phase.score(slot, index));
      }
      scores.add(belief.layout().devicesOf(slot.signal().support()), score);
    }
    return scores;
  }

  public static double measure(Scenario scenario, int count, Measure measure) {
    return scored(scenario, count).value(measure).orElseThrow();
  }

  public static Validation validate(
      Recovery recovery, ReceiverBelief belief, double falseAlarm, int slots) {
    return Validation.of(recovery, belief, falseAlarm, slots, Progress.NONE);
  }

  public static Configuration baseline(String name, int iterations) {
    return new BaselineConfiguration(
        (Baseline) Detectors.ALL.find(name).orElseThrow(), iterations, 0);
  }

  public static Recovery recovery(Model model, ReceiverBelief belief) {
    return new UnfoldedModel(model).newRecovery(belief);
  }
}
