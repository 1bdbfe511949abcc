package dev.grantfree.adapt.barring;

import dev.grantfree.adapt.controller.LoadTracker;
import dev.grantfree.core.Matrix;
import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.ReceiverBelief;

/**
 * Estimates a grant-free cell's waiting devices from the energy of its observations. Detections
 * would not do: an overloaded slot gives as few detections as a quiet one.
 */
public final class EnergyBacklog {
  /** The estimate's relative standard deviation from one slot to the next. */
  private static final double STEP = 0.03;

  private final LoadTracker tracker;
  private double lastChance = 1;

  /** {@code believed} is what the receiver knows, and {@code senders} the load that it aims at. */
  public EnergyBacklog(ReceiverBelief believed, double senders) {
    this.tracker = LoadTracker.steady(believed, senders, STEP);
  }

  /** Takes a slot in which each waiting device sent with {@code chance}. */
  public double update(Matrix observation, Conditions believed, double chance) {
    tracker.scale(chance / lastChance);
    lastChance = chance;
    return tracker.update(observation, believed) / chance;
  }
}
