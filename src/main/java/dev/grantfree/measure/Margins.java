package dev.grantfree.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * How far devices' scores lay from the detection threshold, from which follows what any other
 * threshold would have done. Each array counts devices by score / threshold, in four bins an
 * octave; its first and last bins take all beyond them.
 */
public record Margins(long[] senders, long[] silent) {
  private static final int BINS = 64;
  private static final int BIN_SHIFT = 21;
  private static final int FIRST_BIN = Float.floatToRawIntBits(1f / 256) >> BIN_SHIFT;

  /** One threshold's share of false alarms among silent devices, and of misses among senders. */
  public record ErrorRates(double falseAlarm, double missedDetection) {}

  public static Margins empty() {
    return new Margins(new long[BINS], new long[BINS]);
  }

  /** The bin of a score that is {@code ratio} times the threshold. */
  public static int bin(float ratio) {
    // A float's leading bits are its logarithm, near enough, and cost nothing to take.
    int bin = (Float.floatToRawIntBits(ratio) >> BIN_SHIFT) - FIRST_BIN;
    return Math.max(0, Math.min(BINS - 1, bin));
  }

  /** Missed detection against false alarm, by rising threshold; empty without samples. */
  public List<ErrorRates> curve() {
    double allSenders = (double) Arrays.stream(senders).sum();
    long allSilent = Arrays.stream(silent).sum();
    List<ErrorRates> points = new ArrayList<>();
    long missed = 0;
    long falseAlarms = allSilent;
    for (int bin = 0; bin < BINS - 1 && allSenders > 0 && allSilent > 0; bin++) {
      missed += senders[bin];
      falseAlarms -= silent[bin];
      points.add(new ErrorRates((double) falseAlarms / allSilent, missed / allSenders));
    }
    return points.stream().distinct().toList();
  }

  void add(Margins other) {
    for (int bin = 0; bin < BINS; bin++) {
      senders[bin] += other.senders[bin];
      silent[bin] += other.silent[bin];
    }
  }

  Margins plus(Margins other) {
    Margins sum = new Margins(senders.clone(), silent.clone());
    sum.add(other);
    return sum;
  }
}
