package dev.grantfree.adapt.controller;

import dev.grantfree.adapt.catalogue.CatalogueEntry;
import dev.grantfree.receiver.Deadline;

/**
 * How one slot is to be recovered.
 *
 * @param threshold the score above which a device counts as detected, at this slot's load
 * @param deadline when the recovery must answer with what it has
 */
public record RecoveryPlan(
    CatalogueEntry entry, double threshold, long expectedNanos, Deadline deadline) {
  public RecoveryPlan(CatalogueEntry entry, double threshold, long expectedNanos) {
    this(entry, threshold, expectedNanos, Deadline.NONE);
  }

  public RecoveryPlan withoutDeadline() {
    return new RecoveryPlan(entry, threshold, expectedNanos);
  }
}
