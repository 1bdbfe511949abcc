package dev.grantfree.link;

import dev.grantfree.core.SparseRows;
import dev.grantfree.measure.Margins;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.Decision;
import java.util.Arrays;

/** Holds a receiver's decision against the truth. */
public final class Scorer {
  private Scorer() {}

  /** Scores a decision whose devices have been detected. */
  public static SlotScore score(SparseRows truth, Decision decision) {
    int[] senders = decision.uplink().layout().devicesOf(truth.support());
    int[] detected = decision.detected();
    boolean estimated = decision.hasSignal();
    int[] missed = without(senders, detected);
    SlotScore score =
        new SlotScore(
            estimated ? truth.squaredError(decision.signal()) : 0,
            estimated ? truth.energy() : 0,
            senders.length,
            decision.deviceScores().length - senders.length,
            missed,
            without(detected, senders),
            margins(senders, decision.deviceScores(), decision.threshold()),
            decision.work(),
            decision.status() != Decision.Status.RECOVERED);
    return !decision.uplink().layout().hasDelays()
        ? score
        : score.withWrongDelays(without(mistimed(truth, decision), missed));
  }

  /** The senders whose best column is not their own, be they detected or not. */
  static int[] mistimed(SparseRows truth, Decision decision) {
    Uplink uplink = decision.uplink();
    return uplink
        .layout()
        .devicesOf(
            Arrays.stream(truth.support())
                .filter(column -> decision.bestColumn(uplink.layout().deviceOf(column)) != column)
                .toArray());
  }

  /** Scores a result of which only the detected devices and the energies are left. */
  public static SlotScore score(
      int devices, int[] senders, int[] detected, double errorEnergy, double signalEnergy) {
    return new SlotScore(
        errorEnergy,
        signalEnergy,
        senders.length,
        devices - senders.length,
        without(senders, detected),
        without(detected, senders),
        Margins.empty(),
        0,
        false);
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

  private static Margins margins(int[] senders, float[] scores, double threshold) {
    // A threshold of zero sets no scale.
    float reference = threshold >= Float.MIN_NORMAL ? (float) threshold : 1;
    Margins margins = Margins.empty();
    long[] silent = margins.silent();
    for (float score : scores) {
      silent[Margins.bin(score, reference)]++;
    }
    for (int sender : senders) {
      int bin = Margins.bin(scores[sender], reference);
      silent[bin]--;
      margins.senders()[bin]++;
    }
    return margins;
  }
}
