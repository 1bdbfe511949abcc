package dev.grantfree.link;

import dev.grantfree.core.SparseRows;
import dev.grantfree.measure.Margins;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.receiver.Decision;
import java.util.Arrays;

/** Holds a receiver's decision against the truth. */
public final class Scorer {
  private Scorer() {}

  public static SlotScore score(SparseRows truth, Decision decision) {
    int[] detected = decision.detected();
    int found = detected.length;
    boolean estimated = decision.hasSignal();
    return new SlotScore(
        estimated ? truth.squaredError(decision.signal()) : 0,
        estimated ? truth.energy() : 0,
        without(truth.devices(), truth.size(), detected, found),
        without(detected, found, truth.devices(), truth.size()),
        margins(truth, decision.scores(), decision.threshold()));
  }

  /** The entries of one rising list that are not in another. */
  private static int[] without(int[] all, int allCount, int[] others, int otherCount) {
    int[] rest = new int[allCount];
    int count = 0;
    int other = 0;
    for (int i = 0; i < allCount; i++) {
      while (other < otherCount && others[other] < all[i]) {
        other++;
      }
      if (other == otherCount || others[other] != all[i]) {
        rest[count++] = all[i];
      }
    }
    return Arrays.copyOf(rest, count);
  }

  private static Margins margins(SparseRows truth, float[] scores, double threshold) {
    float scale = 1 / (float) Math.max(threshold, Float.MIN_NORMAL);
    Margins margins = Margins.empty();
    long[] silent = margins.silent();
    for (float score : scores) {
      silent[Margins.bin(score * scale)]++;
    }
    for (int k = 0; k < truth.size(); k++) {
      int bin = Margins.bin(scores[truth.devices()[k]] * scale);
      silent[bin]--;
      margins.senders()[bin]++;
    }
    return margins;
  }
}
