package dev.grantfree.adapt.controller;

import dev.grantfree.core.Matrix;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.radio.ReceivedPower;
import dev.grantfree.receiver.ReceiverBelief;

/**
 * Estimates how many devices are sending from ‖Y‖² alone, before anything is recovered.
 *
 * <p>An entry of Y has the mean power σ² + k · signal power · mean gain. One slot's reading of k is
 * noisy, so readings are smoothed, but a significant jump is followed at once.
 */
public final class LoadTracker {
  private static final double SMOOTHING = 0.2;
  private static final double DEVIATIONS = 4;
  // A load that rises over a few slots is significant only in two consecutive readings.
  private static final double DEVIATIONS_TWICE = 2.5;

  // A single sender's power is seldom more than this many times its mean, with one real antenna.
  private static final double RARE_FADE = 6;

  // The strongest devices may happen to send together, more often than a normal distribution
  // predicts.
  private static final double STRONGEST_TOGETHER = 2;

  private final ReceivedPower received;
  private final double meanGain;
  private final double varianceOfSender;
  private final double rareSender;
  private final double strongestExcess;
  private final double relativeVarianceOfEnergy;
  private double smoothing;
  private double load;
  private boolean lastWasHigh;

  LoadTracker(ReceiverBelief belief, double senders) {
    Dimensions dimensions = belief.dimensions();
    this.received = new ReceivedPower(belief);
    double sum = 0;
    double squares = 0;
    double strongest = 0;
    for (double gain : received.gains()) {
      sum += gain;
      squares += gain * gain;
      strongest = Math.max(strongest, gain);
    }
    // A sender's power arrives mostly at one access point.
    double planes = (double) dimensions.planes() / dimensions.points();
    this.meanGain = sum / dimensions.devices();
    double spread = squares / sum / meanGain;
    this.varianceOfSender = spread * (1 + 2 / planes);
    // Where gains differ widely, a reading depends more on which devices sent than on how many.
    this.smoothing = SMOOTHING / spread;
    this.strongestExcess = STRONGEST_TOGETHER * (strongest / meanGain - 1);
    this.rareSender = strongest / meanGain * (1 + RARE_FADE / planes);
    this.relativeVarianceOfEnergy = 2.0 / ((double) dimensions.pilotLength() * dimensions.planes());
    this.load = senders;
  }

  /**
   * A tracker that starts from silence. Its smoothing is such that, at a load of {@code senders},
   * its estimate varies by about the share {@code step} per slot, however unequal the gains are.
   */
  public static LoadTracker steady(ReceiverBelief belief, double senders, double step) {
    LoadTracker tracker = new LoadTracker(belief, 0);
    tracker.smoothing =
        Math.min(SMOOTHING, step * senders / Math.sqrt(tracker.variance(senders, 0)));
    return tracker;
  }

  /** The load is known to change by this factor. */
  public void scale(double factor) {
    load *= factor;
  }

  /** Returns the estimated number of senders in the slot of {@code observation}. */
  public double update(Matrix observation, Conditions believed) {
    double perSender = believed.signalPower() * meanGain;
    double noise = believed.noiseVariance() / perSender;
    double reading = Math.max(0, received.of(observation) / perSender - noise);
    if (!Double.isFinite(reading)) {
      return load;
    }
    double rise = reading - load - strongestExcess;
    double deviation = Math.sqrt(variance(load, noise));
    boolean high = rise > DEVIATIONS_TWICE * deviation;
    if ((high && lastWasHigh)
        || Math.max(rise, load - reading) > DEVIATIONS * deviation + rareSender) {
      load = reading;
    } else {
      load += smoothing * (reading - load);
    }
    lastWasHigh = high;
    return load;
  }

  double load() {
    return load;
  }

  private double variance(double senders, double noise) {
    return senders * varianceOfSender
        + (senders + noise) * (senders + noise) * relativeVarianceOfEnergy;
  }
}
