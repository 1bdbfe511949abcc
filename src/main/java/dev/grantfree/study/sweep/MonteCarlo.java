package dev.grantfree.study.sweep;

import dev.grantfree.core.Rng;
import dev.grantfree.link.SlotEvaluator;
import dev.grantfree.measure.IndependentSlots;
import dev.grantfree.measure.Measures;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.scenario.Scenario;
import java.util.List;
import java.util.stream.LongStream;

/** Recovers independent slots, and holds each result against the truth. */
final class MonteCarlo {

  /** However many errors there are, an interval from fewer slots would be too rough. */
  private static final int FEWEST_SLOTS = 64;

  private MonteCarlo() {}

  static TrialResult run(TrialReceiver receiver, long enoughErrors) {
    Scenario scenario = receiver.scenario();
    ReceiverBelief belief = receiver.belief();
    double threshold = receiver.threshold().getAsDouble();
    long most = scenario.slots().orElseThrow();
    SlotEvaluator evaluator = new SlotEvaluator(scenario.data(), true);
    IndependentSlots scores = new IndependentSlots();
    long done = 0;
    while (done < most && !(done >= FEWEST_SLOTS && hasEnough(scores, enoughErrors))) {
      List<SlotEvaluator.Task> tasks =
          LongStream.range(done, Math.min(done + SlotEvaluator.BATCH, most))
              .mapToObj(
                  index ->
                      new SlotEvaluator.Task(
                          receiver.slot(index),
                          threshold,
                          Rng.split(scenario.seed(), "study data", index)))
              .toList();
      evaluator
          .evaluate(receiver.recovery(), belief, tasks)
          .forEach(evaluation -> scores.add(evaluation.score()));
      done += tasks.size();
    }
    return TrialResult.of(done, scores.ratios(scenario.receiver().falseAlarm()))
        .withRocOf(scores.histograms())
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
