package dev.grantfree.adapt.trainer;

import dev.grantfree.adapt.catalogue.Loads;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.ReceiverBelief;

/** Decides whether an estimate shows a real change, and what to believe from now on. */
final class Drift {
  // Smaller changes, as factors, are not worth a retraining.
  private static final double LOAD_TOLERANCE = 1.2;
  private static final double NOISE_TOLERANCE = 1.4;
  private static final double UNRESOLVED_POWER_TOLERANCE = 2.5;
  private static final double DEVIATIONS = 3;

  // New beliefs are rounded to this logarithmic grid, so that cells which change alike share one
  // retraining.
  private static final double GRID = Math.log(2) / 6;
  private static final double FAR = 3;

  // The evidence, in nats per packet, that a receiver may lose by keeping its older gains and
  // activities.
  private static final double DEVICE_TOLERANCE = 0.1;

  private Drift() {}

  /** Whether the devices' gains and activities have moved far enough to be worth a retraining. */
  static boolean devicesDiffer(ReceiverBelief believed, ReceiverBelief found) {
    double divergence = 0;
    for (int device = 0; device < found.dimensions().devices(); device++) {
      double gainRatio = found.gains().overall()[device] / believed.gains().overall()[device];
      divergence +=
          found.relativeActivity(device)
              * (Math.log(found.relativeActivity(device) / believed.relativeActivity(device))
                  + found.dimensions().planes() / 2.0 * (gainRatio - 1 - Math.log(gainRatio)));
    }
    return divergence > DEVICE_TOLERANCE * found.dimensions().devices();
  }

  /** {@code believed}, with each value replaced from which the estimate differs significantly. */
  static Conditions revise(
      Conditions believed, ConditionsEstimate estimate, Dimensions dimensions) {
    Conditions found = estimate.conditions();
    double samplingError = DEVIATIONS / Math.sqrt(Math.max(estimate.senders(), 1));
    double powerTolerance = estimate.resolved() ? LOAD_TOLERANCE : UNRESOLVED_POWER_TOLERANCE;
    double power =
        revise(
            believed.signalPower(),
            found.signalPower(),
            Math.log(powerTolerance)
                + samplingError * Math.sqrt(2.0 * dimensions.points() / dimensions.planes()));
    // When recovery fails, the product of activity and power is known far better than either.
    double activity =
        estimate.resolved() ? found.activity() : found.activity() * found.signalPower() / power;
    double usual = Loads.usualSenders(dimensions, believed);
    double senders =
        revise(
            usual,
            Math.max(1, activity * dimensions.devices()),
            Math.log(LOAD_TOLERANCE) + samplingError);
    return believed.with(
        senders == usual ? believed.activity() : Math.min(1, senders / dimensions.devices()),
        power,
        revise(believed.noiseVariance(), found.noiseVariance(), Math.log(NOISE_TOLERANCE)));
  }

  static boolean noiseDiffers(double believed, double found) {
    return Math.max(believed, found) > NOISE_TOLERANCE * Math.min(believed, found);
  }

  /** Whether a model for {@code one} is a poor start for {@code other}. */
  static boolean isFar(Conditions one, Conditions other) {
    return isFar(one.activity(), other.activity())
        || isFar(one.signalPower(), other.signalPower())
        || isFar(one.noiseVariance(), other.noiseVariance());
  }

  private static boolean isFar(double one, double other) {
    return Math.max(one, other) > FAR * Math.min(one, other);
  }

  private static double revise(double believed, double found, double logTolerance) {
    if (found == believed || Math.abs(Math.log(found / believed)) <= logTolerance) {
      return believed;
    }
    return Math.exp(GRID * Math.rint(Math.log(found) / GRID));
  }
}
