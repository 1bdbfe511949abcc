package dev.grantfree.cell;

import dev.grantfree.adapt.controller.RecoveryPlan;
import dev.grantfree.measure.Timing;
import org.jspecify.annotations.Nullable;

/**
 * A slot that is to be recovered, and how.
 *
 * @param modelled its timing on the virtual clock; null in real time, where it is measured
 */
record Job(Waiting waiting, RecoveryPlan decision, @Nullable Timing modelled) {
  Offer.Slot slot() {
    return waiting.slot();
  }
}
