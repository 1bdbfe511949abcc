package dev.grantfree.adapt.trainer;

import dev.grantfree.radio.LargeScaleGains;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * The power at which each device arrived when it was detected, and the gains that follow.
 * Immutable.
 */
record PowerReadings(float[] means, float[] counts) {
  static final PowerReadings NONE = new PowerReadings(new float[0], new float[0]);

  // A device's mean forgets all but about this many readings.
  private static final float MEMORY = 100;
  // The prior, which is the cell's mean power, weighs as much as a reading from this many real
  // numbers.
  private static final double PRIOR_PLANES = 8;
  // The multiply-adds of one round. In a large cell only the latest slots are read.
  private static final double MOST_WORK = 2e10;

  PowerReadings after(List<DecidedSlot> round, ReceiverBelief believed, Progress progress) {
    int devices = believed.dimensions().devices();
    PowerReadings next =
        new PowerReadings(Arrays.copyOf(means, devices), Arrays.copyOf(counts, devices));
    PowerMeter meter = new PowerMeter(believed);
    for (int i = round.size() - 1; i >= 0 && meter.multiplyAdds() < MOST_WORK; i--) {
      DecidedSlot slot = round.get(i);
      double[] powers = meter.read(Objects.requireNonNull(slot.observation()), slot.detected());
      for (int k = 0; k < powers.length; k++) {
        next.add(believed.layout().deviceOf(slot.detected()[k]), (float) powers[k]);
      }
      progress.stepped(1 - (double) i / round.size(), Double.NaN);
    }
    return next;
  }

  /**
   * The estimated gains, scaled to the believed mean, as the signal power accounts for a common
   * change. A device that was never detected gets about that mean.
   */
  LargeScaleGains gains(ReceiverBelief believed) {
    OptionalDouble usual =
        IntStream.range(0, counts.length)
            .filter(device -> counts[device] > 0)
            .mapToDouble(device -> means[device])
            .average();
    if (usual.isEmpty()) {
      return believed.gains();
    }
    double prior = PRIOR_PLANES / believed.dimensions().planes();
    double[] relative = new double[counts.length];
    Arrays.setAll(
        relative,
        device ->
            Math.pow(
                means[device] / usual.getAsDouble(), counts[device] / (counts[device] + prior)));
    double scale = believed.gains().mean() / Arrays.stream(relative).average().orElseThrow();
    float[] gains = new float[relative.length];
    for (int device = 0; device < gains.length; device++) {
      gains[device] = (float) (scale * relative[device]);
    }
    return LargeScaleGains.of(gains);
  }

  private void add(int device, float power) {
    if (power > 0 && Float.isFinite(power)) {
      counts[device] = Math.min(counts[device] + 1, MEMORY);
      means[device] += (power - means[device]) / counts[device];
    }
  }
}
