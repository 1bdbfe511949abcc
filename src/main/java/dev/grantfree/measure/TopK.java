package dev.grantfree.measure;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Detection by a receiver that is told the number of senders, K, and takes the K best scores. */
public final class TopK {
  private TopK() {}

  /** The senders that it misses, on average over all ways of breaking a tie for the last places. */
  public static double missed(int[] senders, float[] scores) {
    if (senders.length == 0) {
      return 0;
    }
    float weakest = Float.POSITIVE_INFINITY;
    for (int device : senders) {
      weakest = Math.min(weakest, scores[device]);
    }
    int count = 0;
    for (float score : scores) {
      count += score >= weakest ? 1 : 0;
    }
    // In most slots no silent device reaches the weakest sender, and nothing needs sorting.
    return count == senders.length ? 0 : missedAmongRivals(senders, scores, weakest);
  }

  private static double missedAmongRivals(int[] senders, float[] scores, float weakest) {
    double[] rivals =
        IntStream.range(0, scores.length)
            .mapToDouble(device -> scores[device])
            .filter(score -> score >= weakest)
            .sorted()
            .toArray();
    double last = rivals[rivals.length - senders.length];
    long placesLeft =
        senders.length - DoubleStream.of(rivals).filter(score -> score > last).count();
    long tied = DoubleStream.of(rivals).filter(score -> score == last).count();
    double missed = 0;
    for (int device : senders) {
      missed +=
          scores[device] < last ? 1 : scores[device] == last ? 1 - placesLeft / (double) tied : 0;
    }
    return missed;
  }
}
