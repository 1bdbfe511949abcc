package dev.grantfree.adapt.controller;

import dev.grantfree.adapt.catalogue.CatalogueEntry;
import dev.grantfree.receiver.Deadline;

/** How long a recovery takes. All cells and workers of a run share one, so it is thread-safe. */
public interface CostModel {
  /** The time that the controller plans with, for a slot with so many senders. */
  long serviceNanos(CatalogueEntry entry, double senders);

  /** What the virtual clock charges for a recovery that took {@code work} multiply-adds. */
  default long chargedNanos(RecoveryPlan plan, long work) {
    return plan.expectedNanos();
  }

  /** The multiple of its expected time that a slot needs before its deadline to be safe. */
  double safetyFactor(CatalogueEntry entry, double senders);

  /** The deadline of a recovery that starts now, and has so much time. */
  default Deadline deadline(CatalogueEntry entry, long remainingNanos) {
    return Deadline.NONE;
  }

  /** The share of the workers' time that recoveries may fill in the long run. */
  double utilisation();

  /** A recovery of so many multiply-adds took {@code nanos} on the wall clock. */
  default void measured(RecoveryPlan plan, long nanos, long work) {}

  /** A slot was dropped although no other waited. If that goes on, no recovery is timed again. */
  default void shedWhileIdle() {}
}
