package dev.grantfree.receiver.external;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;

/**
 * Puts a user's scores on one scale, by their rank among the scores of synthetic slots. Thresholds
 * and histograms need a scale, and ranks make it the same for any rising map of the scores.
 *
 * <p>Among the silent devices' scores, a level is the log-odds that a silent device scores lower,
 * plus an offset that keeps it positive. So the upper tail is exponential, as calibration assumes.
 * Above them, levels rise with the rank among the senders' scores. Only outside the silent devices'
 * range do distances between scores count, as no rank would keep their order there.
 */
final class ScoreRanks {
  /** Ranks closer than this ratio share a level, which keeps the table small and quick. */
  private static final double RANK_RATIO = 1.01;

  /** The level of the lowest silent score. */
  private static final double LOWEST_LEVEL = 4;

  /** The highest silent scores, from which the senders' share of the tail is estimated. */
  private static final int TAIL_SCORES = 50;

  /** Some of the silent devices' scores, and then of the senders' above them, all rising. */
  private final double[] knots;

  private final int silentKnots;
  private final float[] levelAt;
  private final float[] levelBelow;
  private final float levelAboveSilent;
  private final double spread;

  /** Both arrays are sorted, and {@code silent} is not empty. */
  ScoreRanks(double[] silent, double[] senders) {
    int count = silent.length;
    double highest = silent[count - 1];
    int missed = countUpTo(senders, highest);
    double[] ofSilent = thinned(silent);
    double[] ofSenders = thinned(Arrays.copyOfRange(senders, missed, senders.length));
    this.knots = ArrayUtils.addAll(ofSilent, ofSenders);
    this.silentKnots = ofSilent.length;
    this.levelAt = new float[knots.length];
    this.levelBelow = new float[silentKnots];
    this.levelAboveSilent = logOdds(0.5, count);
    double width = silent[count / 2] - silent[0];
    this.spread = width > 0 && Double.isFinite(width) ? width : 1;

    for (int k = 0; k < silentKnots; k++) {
      levelAt[k] = logOdds(count - countUpTo(silent, knots[k]) + 1, count);
      levelBelow[k] = logOdds(count - countUpTo(silent, Math.nextDown(knots[k])) + 0.5, count);
    }
    // False alarms are taken to go on falling against misses as they did in the tail. The root
    // keeps the strongest senders within a histogram's range.
    int tail = Math.min(TAIL_SCORES, count);
    double growth = Math.log((missed + 1.0) / (countUpTo(senders, silent[count - tail]) + 1));
    double slope = Math.min(Math.log(tail + 1) / growth, 2 * Math.log(count + 1));
    for (int k = silentKnots; k < knots.length; k++) {
      double misses = (countUpTo(senders, knots[k]) + 1.0) / (missed + 1);
      levelAt[k] = (float) (levelAboveSilent + 2 * slope * (Math.sqrt(misses) - 1));
    }
  }

  /** At least zero, and never lower for a higher score. */
  float level(double score) {
    // Adding zero turns −0 into 0, which the search would tell apart.
    int found = Arrays.binarySearch(knots, score + 0.0);
    if (found >= 0) {
      return levelAt[found];
    }
    int next = -found - 1;
    if (next == 0) {
      return (float) (levelBelow[0] / Math.pow(1 + (knots[0] - score) / spread, 4));
    }
    if (next < silentKnots) {
      return levelBelow[next];
    }
    float floor = Math.max(levelAt[next - 1], levelAboveSilent);
    double excess = score - knots[next - 1];
    if (next == knots.length) {
      return (float) (floor * (1 + Math.log1p(Math.min(excess / spread, Double.MAX_VALUE))));
    }
    double share = excess / (knots[next] - knots[next - 1]);
    return Double.isNaN(share) ? floor : (float) (floor + share * (levelAt[next] - floor));
  }

  /** The level of a score that {@code higher} of {@code count} silent scores reach. */
  private static float logOdds(double higher, int count) {
    return (float) (LOWEST_LEVEL + Math.log((2 * count + 1) * (count + 1 - higher) / higher));
  }

  /** The distinct values at ranks that lie ever further apart towards the middle. */
  private static double[] thinned(double[] rising) {
    return IntStream.iterate(
            0, rank -> 2 * rank < rising.length, rank -> (int) (rank * RANK_RATIO) + 1)
        .flatMap(rank -> IntStream.of(rank, rising.length - 1 - rank))
        .mapToDouble(rank -> rising[rank] + 0.0)
        .sorted()
        .distinct()
        .toArray();
  }

  private static int countUpTo(double[] rising, double value) {
    int low = 0;
    for (int high = rising.length; low < high; ) {
      int middle = (low + high) >>> 1;
      if (rising[middle] <= value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
