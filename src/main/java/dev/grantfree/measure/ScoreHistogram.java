package dev.grantfree.measure;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * How far devices' scores lay from the detection threshold, from which follows what any other
 * threshold would have done. Each array counts devices in bins of rising score. There are eight
 * bins to an octave of the distance from the threshold, so they are finest where a calibrated
 * threshold needs its small correction, however narrowly a detector's scores spread.
 */
public record ScoreHistogram(long[] senders, long[] silent) {
  /** Bin 0 holds scores of zero. Bin 1 and the last are open: some 250 times off, or more. */
  static final int BINS = 256;

  private static final int BIN_SHIFT = 20;
  private static final int NEAREST = Float.floatToRawIntBits(1f / 256) >> BIN_SHIFT;

  /** One threshold's share of false alarms among silent devices, and of misses among senders. */
  public record ErrorRates(double falseAlarm, double missedDetection) {}

  public static ScoreHistogram empty() {
    return new ScoreHistogram(new long[BINS], new long[BINS]);
  }

  /** The bin of a score, under a threshold that is above zero. */
  public static int bin(float score, float threshold) {
    if (score > threshold) {
      return Math.min(BINS - 1, BINS / 2 + steps((score - threshold) / threshold));
    }
    return score > 0 ? Math.max(1, BINS / 2 - 1 - steps((threshold - score) / score)) : 0;
  }

  /** A float's leading bits are its logarithm, near enough, and cost nothing to take. */
  private static int steps(float distance) {
    return Math.max(0, (Float.floatToRawIntBits(distance) >> BIN_SHIFT) - NEAREST);
  }

  /** Missed detection against false alarm, by rising threshold; empty without samples. */
  public List<ErrorRates> curve() {
    return IntStream.range(1, allSenders() > 0 && allSilent() > 0 ? BINS : 0)
        .mapToObj(cut -> new ErrorRates(falseAlarms(cut) / allSilent(), missed(cut) / allSenders()))
        .distinct()
        .toList();
  }

  double allSenders() {
    return missed(BINS);
  }

  double allSilent() {
    return falseAlarms(0);
  }

  /**
   * The lowest threshold that gives so many false alarms, counted in bins. Its fraction splits a
   * bin, as a detector would by breaking ties at random.
   */
  double cut(double falseAlarms) {
    double above = 0;
    for (int bin = BINS - 1; bin >= 0; bin--) {
      if (above + silent[bin] > falseAlarms) {
        return bin + 1 - (falseAlarms - above) / silent[bin];
      }
      above += silent[bin];
    }
    return 0;
  }

  /** Whether a cut splits an open bin, whose scores may be far from tied. */
  static boolean outOfRange(double cut) {
    return cut > BINS - 1 || (cut > 1 && cut < 2);
  }

  boolean holdsBothKinds(double cut) {
    int bin = (int) Math.ceil(cut) - 1;
    return senders[bin] > 0 && silent[bin] > 0;
  }

  /** The misses that one more false alarm saves, around so many of them. */
  double slope(double falseAlarms) {
    return slope(senderCounts(), falseAlarms);
  }

  /** The same for other senders in these bins. */
  double slope(double[] others, double falseAlarms) {
    double step = Math.min(falseAlarms, allSilent() - falseAlarms) / 2;
    return (below(others, cut(falseAlarms - step)) - below(others, cut(falseAlarms + step)))
        / (2 * step);
  }

  double[] senderCounts() {
    return Arrays.stream(senders).asDoubleStream().toArray();
  }

  double missed(double cut) {
    return below(senders, cut);
  }

  double falseAlarms(double cut) {
    return below(silent, BINS) - below(silent, cut);
  }

  private static double below(long[] counts, double cut) {
    return below(bin -> (double) counts[bin], cut);
  }

  static double below(double[] weights, double cut) {
    return below(bin -> weights[bin], cut);
  }

  private static double below(IntToDoubleFunction inBin, double cut) {
    double sum = 0;
    for (int bin = 0; bin < cut; bin++) {
      sum += inBin.applyAsDouble(bin) * Math.min(1, cut - bin);
    }
    return sum;
  }

  void add(ScoreHistogram other) {
    for (int bin = 0; bin < BINS; bin++) {
      senders[bin] += other.senders[bin];
      silent[bin] += other.silent[bin];
    }
  }

  static ScoreHistogram sum(List<ScoreHistogram> batches) {
    ScoreHistogram sum = empty();
    batches.forEach(sum::add);
    return sum;
  }

  ScoreHistogram plus(ScoreHistogram other) {
    ScoreHistogram sum = new ScoreHistogram(senders.clone(), silent.clone());
    sum.add(other);
    return sum;
  }
}
