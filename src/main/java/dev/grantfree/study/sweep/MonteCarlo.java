package dev.grantfree.study.sweep;

import dev.grantfree.core.Rng;
import dev.grantfree.core.SparseRows;
import dev.grantfree.link.DataPhase;
import dev.grantfree.link.Scorer;
import dev.grantfree.measure.IndependentSlots;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.scenario.Scenario;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Recovers independent slots, and holds each result against the truth. */
final class MonteCarlo {
  private static final int BATCH = 8;

  /** However many errors there are, an interval from fewer slots would be too rough. */
  private static final int FEWEST_SLOTS = 64;

  private MonteCarlo() {}

  static TrialResult run(TrialReceiver receiver, long enoughErrors) {
    Scenario scenario = receiver.scenario();
    ReceiverBelief believed = receiver.belief();
    double threshold =
        scenario.receiverBuilder().calibrate(receiver.recovery(), believed).threshold();
    long most = scenario.slots().orElseThrow();
    List<Decision> decisions =
        Stream.generate(() -> new Decision(believed.dimensions())).limit(BATCH).toList();
    IndependentSlots scores = new IndependentSlots();
    DataPhase data = scenario.data().map(format -> new DataPhase(format, believed)).orElse(null);
    long done = 0;
    while (done < most && !(done >= FEWEST_SLOTS && hasEnough(scores, enoughErrors))) {
      List<Transmission> slots =
          LongStream.range(done, Math.min(done + BATCH, most)).mapToObj(receiver::slot).toList();
      receiver.recoverAll(slots, decisions);
      for (int i = 0; i < slots.size(); i++) {
        SparseRows truth = slots.get(i).signal();
        Decision decision = decisions.get(i);
        decision.detect(threshold);
        int[] senders = believed.layout().devicesOf(truth.support());
        SlotScore score = Scorer.score(truth, decision).ranking(senders, decision.deviceScores());
        if (data != null) {
          data.combine(slots.get(i).observation(), decision);
          long seed = Rng.split(scenario.seed(), "study data", done + i);
          score = score.withData(data.score(slots.get(i), seed));
        }
        scores.add(senders, score);
      }
      done += slots.size();
    }
    return TrialResult.of(done, scores.ratios(scenario.receiver().falseAlarm()))
        .withRocOf(scores.histograms());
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
