package dev.grantfree.adapt.trainer;

import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import java.util.List;

/**
 * What a cell's decisions have shown of each device so far. Immutable; each round of the trainer
 * passes it to the next.
 */
public final class DeviceHistory {
  public static final DeviceHistory NONE =
      new DeviceHistory(ActivityCounts.NONE, PowerReadings.NONE);

  private final ActivityCounts counts;
  private final PowerReadings powers;

  private DeviceHistory(ActivityCounts counts, PowerReadings powers) {
    this.counts = counts;
    this.powers = powers;
  }

  /** With one more round's decisions. Powers are read if their observations were kept. */
  DeviceHistory after(
      List<DecidedSlot> round, ReceiverBelief believed, boolean countsActivity, Progress progress) {
    if (round.isEmpty()) {
      return this;
    }
    return new DeviceHistory(
        countsActivity ? counts.after(round, believed.layout()) : counts,
        round.get(0).observation() == null ? powers : powers.after(round, believed, progress));
  }

  /** {@code believed}, with the gains and activities that have been learned. */
  ReceiverBelief applyTo(ReceiverBelief believed) {
    return believed.with(powers.gains(believed), counts.relativeActivity());
  }
}
