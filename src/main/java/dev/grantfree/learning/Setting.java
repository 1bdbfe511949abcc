package dev.grantfree.learning;

import dev.grantfree.radio.Conditions;
import dev.grantfree.recovery.Kernel;

/**
 * What an algorithm is prepared for.
 *
 * @param conditions what the receiver believes of the cell
 * @param seed of the synthetic slots that it may learn from
 */
public record Setting(Kernel kernel, Conditions conditions, long seed, Progress progress) {
  public Setting(Kernel kernel, Conditions conditions, long seed) {
    this(kernel, conditions, seed, Progress.NONE);
  }

  /** Silent slots would teach only to output nothing, so a slot gets one sender on average. */
  Conditions conditionsWithSenders() {
    return conditions.withActivity(
        Math.max(conditions.activity(), 1.0 / kernel.uplink().devices()));
  }
}
