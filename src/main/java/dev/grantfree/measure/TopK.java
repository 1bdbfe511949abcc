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
    double weakest =
        IntStream.of(senders).mapToDouble(device -> scores[device]).min().orElseThrow();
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
