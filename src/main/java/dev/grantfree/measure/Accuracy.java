package dev.grantfree.measure;

import java.util.OptionalDouble;

/** Estimation and detection over the slots that were recovered. Devices count once a slot. */
public record Accuracy(Sums sums) {
  public long senders() {
    return (long) sums.of(Measures.MISSED_DETECTION).denominator();
  }

  public long missed() {
    return (long) sums.of(Measures.MISSED_DETECTION).numerator();
  }

  public OptionalDouble missedDetection() {
    return sums.value(Measures.MISSED_DETECTION);
  }
}
