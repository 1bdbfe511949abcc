package dev.grantfree.adapt.trainer;

import dev.grantfree.linalg.Floats;
import dev.grantfree.radio.ColumnLayout;
import java.util.Arrays;
import java.util.List;

/**
 * How often each device was detected, and what that says of its activity. Immutable.
 *
 * <p>Counts also differ by chance, retries and bursts, but only a device's own rate differs in the
 * same way twice. So alternate rounds go to two tallies, whose covariance estimates the variance of
 * the true rates. That variance sets how far a count is shrunk towards the mean, as in the
 * posterior mean of a Poisson rate with a gamma prior.
 */
record ActivityCounts(float[] older, float[] newer) {
  static final ActivityCounts NONE = new ActivityCounts(new float[0], new float[0]);

  // Old counts are scaled down once a tally holds this many detections per device.
  private static final double MEMORY = 50;
  // The least variance of the relative activity that is used. Less may come from the receiver's
  // misses.
  private static final double LEAST_VARIANCE = 0.2;
  private static final double DEVIATIONS = 4;
  // These keep a device detectable however long it has been silent, or missed.
  private static final double LEAST_PRIOR_DETECTIONS = 1;
  private static final double LEAST_RELATIVE_ACTIVITY = 0.1;

  ActivityCounts after(List<DecidedSlot> round, ColumnLayout layout) {
    int devices = layout.devices();
    float[] counts = Arrays.copyOf(older, devices);
    Floats.scale((float) Math.min(1, MEMORY / Floats.mean(counts)), counts, 0, counts, 0, devices);
    for (DecidedSlot slot : round) {
      for (int device : layout.devicesOf(slot.detected())) {
        counts[device]++;
      }
    }
    return new ActivityCounts(Arrays.copyOf(newer, devices), counts);
  }

  /** Each device's activity over the mean of all; empty unless they clearly differ. */
  float[] relativeActivity() {
    double variance = varianceOfRates();
    if (variance < LEAST_VARIANCE) {
      return new float[0];
    }
    double prior = Math.max(LEAST_PRIOR_DETECTIONS, 1 / variance);
    double usual = Floats.mean(older) + Floats.mean(newer);
    float[] relativeActivity = new float[newer.length];
    for (int device = 0; device < relativeActivity.length; device++) {
      relativeActivity[device] =
          (float)
              Math.max(
                  LEAST_RELATIVE_ACTIVITY,
                  (older[device] + newer[device] + prior) / (usual + prior));
    }
    Floats.scale(
        (float) (1 / Floats.mean(relativeActivity)),
        relativeActivity,
        0,
        relativeActivity,
        0,
        relativeActivity.length);
    return relativeActivity;
  }

  /**
   * The variance of the devices' relative activity; zero unless it is statistically significant.
   */
  private double varianceOfRates() {
    double olderMean = Floats.mean(older);
    double newerMean = Floats.mean(newer);
    double sum = 0;
    double squares = 0;
    for (int device = 0; device < newer.length; device++) {
      double product = (older[device] / olderMean - 1) * (newer[device] / newerMean - 1);
      sum += product;
      squares += product * product;
    }
    return sum > DEVIATIONS * Math.sqrt(squares) ? sum / newer.length : 0;
  }
}
