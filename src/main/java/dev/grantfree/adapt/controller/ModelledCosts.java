package dev.grantfree.adapt.controller;

import dev.grantfree.adapt.catalogue.CatalogueEntry;
import dev.grantfree.adapt.catalogue.Profile;
import dev.grantfree.link.Validation;
import dev.grantfree.receiver.Deadline;
import dev.grantfree.scenario.CostSettings;

/** The virtual clock's costs: a fixed overhead, plus multiply-adds at a stated rate. */
public record ModelledCosts(CostSettings settings) implements CostModel {
  // A margin for the error in the controller's estimate of the load.
  private static final double LEAST_SAFETY_FACTOR = 1.05;
  private static final double UTILISATION = 0.95;
  private static final double MARGIN_IF_CUT = 0.25;

  /** The ratio of slow slots' time to the planned time, in the validation at the nearest load. */
  @Override
  public double safetyFactor(CatalogueEntry entry, double senders) {
    Profile profile = entry.profile();
    Validation nearest = profile.at(profile.loads().nearest(senders));
    // Slow slots were mostly crowded ones, which a higher estimate of the load already allows for.
    double planned = nanos(Math.max(nearest.meanWork(), profile.work(senders)));
    double slow = nanos((double) nearest.highWork()) / Math.max(1, planned);
    // One that answers at its deadline is not late in a slow slot, and loses only its last layers.
    return Math.max(
        LEAST_SAFETY_FACTOR,
        entry.configuration().answersAtDeadline() ? 1 + (slow - 1) * MARGIN_IF_CUT : slow);
  }

  @Override
  public long serviceNanos(CatalogueEntry entry, double senders) {
    return Math.round(nanos(entry.profile().work(senders)));
  }

  @Override
  public long chargedNanos(RecoveryPlan plan, long work) {
    return Math.round(nanos((double) work));
  }

  @Override
  public Deadline deadline(CatalogueEntry entry, long remainingNanos) {
    return (done, more) -> nanos((double) (done + more)) <= remainingNanos;
  }

  @Override
  public double utilisation() {
    return UTILISATION;
  }

  private double nanos(double work) {
    return settings.overhead().toNanos() + 1e9 * work / settings.multiplyAddsPerSecond();
  }
}
