package dev.grantfree.link;

import dev.grantfree.core.SparseRows;
import dev.grantfree.measure.DataScore;
import dev.grantfree.measure.ScoreHistogram;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.measure.TopK;
import dev.grantfree.radio.ColumnLayout;
import dev.grantfree.receiver.Decision;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Compares a receiver's decision with the truth. */
public final class Scorer {
  private Scorer() {}

  /** Scores a decision whose devices have been detected. */
  public static SlotScore score(
      SparseRows truth, Decision decision, boolean ranksDevices, @Nullable DataScore data) {
    int[] senders = decision.layout().devicesOf(truth.support());
    int[] detected = decision.detected();
    boolean estimated = decision.hasSignal();
    int[] missed = without(senders, detected);
    return new SlotScore(
        estimated ? truth.squaredError(decision.signal()) : 0,
        estimated ? truth.energy() : 0,
        senders.length,
        decision.deviceScores().length - senders.length,
        decision.detectedColumns(),
        missed,
        without(detected, senders),
        decision.layout().hasDelays() ? without(mistimed(truth, decision), missed) : null,
        histogram(senders, decision.deviceScores(), decision.threshold()),
        decision.work() + (data == null ? 0 : data.work()),
        decision.workIsKnown(),
        decision.status() != Decision.Status.RECOVERED,
        ranksDevices ? TopK.missed(senders, decision.deviceScores()) : Double.NaN,
        data);
  }

  /** The senders, detected or not, whose highest score is at the wrong delay. */
  private static int[] mistimed(SparseRows truth, Decision decision) {
    ColumnLayout layout = decision.layout();
    return layout.devicesOf(
        Arrays.stream(truth.support())
            .filter(column -> decision.bestColumn(layout.deviceOf(column)) != column)
            .toArray());
  }

  /** Scores a result of which only the detected devices and the energies are left. */
  public static SlotScore score(
      int devices, int[] senders, int[] detected, double errorEnergy, double signalEnergy) {
    return SlotScore.ofErrors(
        errorEnergy,
        signalEnergy,
        senders.length,
        devices - senders.length,
        without(senders, detected),
        without(detected, senders),
        null);
  }

  /** The entries of one rising list that are not in another. */
  private static int[] without(int[] all, int[] others) {
    int[] rest = new int[all.length];
    int count = 0;
    for (int entry : all) {
      if (Arrays.binarySearch(others, entry) < 0) {
        rest[count++] = entry;
      }
    }
    return Arrays.copyOf(rest, count);
  }

  private static ScoreHistogram histogram(int[] senders, float[] scores, double threshold) {
    // Scores are binned relative to the threshold, or to 1 if the threshold is zero.
    float reference = threshold >= Float.MIN_NORMAL ? (float) threshold : 1;
    ScoreHistogram histogram = ScoreHistogram.empty();
    long[] silent = histogram.silent();
    for (float score : scores) {
      silent[ScoreHistogram.bin(score, reference)]++;
    }
    for (int sender : senders) {
      int bin = ScoreHistogram.bin(scores[sender], reference);
      silent[bin]--;
      histogram.senders()[bin]++;
    }
    return histogram;
  }
}
