package dev.grantfree.adapt.catalogue;

import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.PhaseTransition;
import dev.grantfree.receiver.unfolded.IstaFamily;

/**
 * A configuration that a catalogue is to hold.
 *
 * @param forCrowds whether it is trained on crowded slots, not on everyday ones
 */
public record Candidate(Configuration configuration, boolean forCrowds) {
  private static final double CROWDED_SHARE_OF_CAPACITY = 0.4;

  /** What it trains on, in a cell that is believed to be in {@code conditions}. */
  public Conditions trainingConditions(Conditions conditions, Uplink uplink) {
    if (!forCrowds) {
      return conditions;
    }
    double crowded = CROWDED_SHARE_OF_CAPACITY * PhaseTransition.senders(uplink) / uplink.devices();
    return conditions.withActivity(Math.max(conditions.activity(), crowded));
  }

  public boolean learned() {
    return IstaFamily.named(configuration.algorithm()).filter(IstaFamily::learned).isPresent();
  }

  int layers() {
    return configuration.schedule().layers();
  }
}
