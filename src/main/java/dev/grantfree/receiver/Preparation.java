package dev.grantfree.receiver;

import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.kernel.Kernel;

/**
 * What an algorithm is prepared for.
 *
 * @param conditions what the receiver believes of the cell
 * @param seed of the synthetic slots that it may learn from
 */
public record Preparation(Kernel kernel, Conditions conditions, long seed, Progress progress) {
  private static final double LEAST_SILENT_SHARE = 0.05;

  public Preparation(Kernel kernel, Conditions conditions, long seed) {
    this(kernel, conditions, seed, Progress.NONE);
  }

  public Preparation withActivity(double activity) {
    return new Preparation(kernel, conditions.withActivity(activity), seed, progress);
  }

  public Preparation withProgress(Progress listener) {
    return new Preparation(kernel, conditions, seed, listener);
  }

  /** Slots enough to calibrate detection well: fewer in a large cell, as each holds more scores. */
  public int usualSlots() {
    Uplink uplink = kernel.uplink();
    long perSlot = (long) uplink.devices() * Math.max(1, uplink.planes() / 128);
    return (int) Math.max(24, Math.min(Math.max(400, 20_000 / perSlot), 300_000 / perSlot));
  }

  /** With both senders and silent devices, as calibration needs, whatever the activity. */
  public Conditions conditionsWithBoth() {
    double silent = Math.max(LEAST_SILENT_SHARE, 0.5 / kernel.uplink().devices());
    return conditions.withActivity(Math.min(conditionsWithSenders().activity(), 1 - silent));
  }

  /** Silent slots would teach only to output nothing, so a slot gets one sender on average. */
  public Conditions conditionsWithSenders() {
    return conditions.withActivity(
        Math.max(conditions.activity(), 1.0 / kernel.uplink().devices()));
  }
}
