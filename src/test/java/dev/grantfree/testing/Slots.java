package dev.grantfree.testing;

import dev.grantfree.link.Detectors;
import dev.grantfree.link.ReceiverBuilder;
import dev.grantfree.link.SlotEvaluator;
import dev.grantfree.link.TrueUplink;
import dev.grantfree.link.Validation;
import dev.grantfree.measure.IndependentSlots;
import dev.grantfree.measure.Measure;
import dev.grantfree.receiver.Baseline;
import dev.grantfree.receiver.BaselineConfiguration;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.SlotPrior;
import dev.grantfree.receiver.unfolded.UnfoldedModel;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.scenario.Scenario;
import java.util.List;

/** Recovers a scenario's test slots as a study does, and adds up their scores. */
public final class Slots {
  private Slots() {}

  public static IndependentSlots scored(Scenario scenario, int count) {
    return scored(scenario, TestCell.belief(scenario), count);
  }

  public static IndependentSlots scored(Scenario scenario, ReceiverBelief belief, int count) {
    TrueUplink truth = scenario.trueUplink(belief.pilots());
    ReceiverBuilder builder = scenario.receiverBuilder();
    Recovery recovery =
        builder
            .prepare(builder.mostThorough(scenario.outline()), belief, Progress.NONE)
            .newRecovery();
    double threshold = Slots.validate(recovery, belief, builder.falseAlarm(), count).threshold();
    SlotEvaluator evaluator = new SlotEvaluator(scenario.data(), false);
    IndependentSlots scores = new IndependentSlots();
    for (int index = 0; index < count; index++) {
      SlotEvaluator.Task task =
          new SlotEvaluator.Task(scenario.testSlot(truth, index), SlotPrior.NONE, threshold, index);
      scores.add(evaluator.evaluate(recovery, belief, List.of(task)).get(0).score());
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
