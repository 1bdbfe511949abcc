package dev.grantfree.study.sweep;

import dev.grantfree.core.Rng;
import dev.grantfree.link.SlotEvaluator;
import dev.grantfree.measure.IndependentSlots;
import dev.grantfree.measure.Measures;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.ActivityMemory;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.SlotSequence;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;

/**
 * Recovers slots with no queue, independent ones or a sequence, and holds each result against the
 * truth.
 */
final class MonteCarlo {

  /** However many errors there are, an interval from fewer slots would be too rough. */
  private static final int FEWEST_SLOTS = 64;

  /**
   * Neighbouring slots of a sequence are alike, so only long stretches of it count as independent
   * samples.
   */
  private static final int STRETCHES = 32;

  private MonteCarlo() {}

  static TrialResult run(TrialReceiver receiver, Trial.Task task, long enoughErrors) {
    boolean inSequence = task == Trial.Task.SEQUENCE;
    Scenario scenario = receiver.scenario();
    ReceiverBelief belief = receiver.belief();
    double threshold = receiver.threshold().getAsDouble();
    long most = scenario.slots().orElseThrow();
    SlotEvaluator evaluator = new SlotEvaluator(scenario.data(), true);
    IndependentSlots scores =
        new IndependentSlots(
            inSequence ? Math.max(1, Math.min(most / STRETCHES, FEWEST_SLOTS)) : 1);
    RareMisses rare = task == Trial.Task.RARE_MISSES ? new RareMisses(receiver, threshold) : null;
    LongFunction<Transmission> slots =
        inSequence
            ? new SlotSequence(scenario, receiver.truth(), false)::slot
            : rare == null ? receiver::slot : rare::plainSlot;
    ActivityMemory memory = new ActivityMemory();
    int batch = belief.traffic().remembered() ? 1 : SlotEvaluator.BATCH;
    long done = 0;
    while (done < most && !(done >= FEWEST_SLOTS && hasEnough(scores, enoughErrors))) {
      List<SlotEvaluator.Task> tasks = new ArrayList<>();
      for (long index = done; index < Math.min(done + batch, most); index++) {
        Transmission slot = slots.apply(index);
        tasks.add(
            new SlotEvaluator.Task(
                slot,
                memory.prior(belief, index, slot.observation()),
                threshold,
                Rng.split(scenario.seed(), "study data", index)));
      }
      List<SlotEvaluator.Evaluation> evaluations =
          evaluator.evaluate(receiver.recovery(), belief, tasks);
      for (SlotEvaluator.Evaluation evaluation : evaluations) {
        scores.add(evaluation.score());
        memory.decided(belief, done, done + 1, evaluation.decision().detected(), any -> true);
        done++;
      }
      if (rare != null) {
        rare.add(evaluations);
      }
    }
    return TrialResult.of(done, scores.ratios(scenario.receiver().falseAlarm()))
        .withRocOf(scores.histograms())
        .withWeighted(rare == null ? null : rare.result(scores.histograms()))
        .withChoice(receiver.configuration().choice().describe());
  }

  private static boolean hasEnough(IndependentSlots scores, long enoughErrors) {
    // Missed senders are among the packet errors.
    double errors =
        Math.max(
            scores.ratio(Measures.MISSED_DETECTION).sumA(),
            scores.ratio(Measures.PACKET_ERROR).sumA());
    return enoughErrors > 0 && errors >= enoughErrors;
  }
}
