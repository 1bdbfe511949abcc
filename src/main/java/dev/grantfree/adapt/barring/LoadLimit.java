package dev.grantfree.adapt.barring;

import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.adapt.catalogue.CatalogueEntry;
import dev.grantfree.adapt.catalogue.Loads;
import dev.grantfree.adapt.controller.CostModel;
import dev.grantfree.receiver.PhaseTransition;
import java.util.function.BiPredicate;

/** The load that barring lets through to a grant-free receiver, read from its validation. */
public final class LoadLimit {
  /**
   * Of the senders that it finds in a quiet slot, the share that a receiver may lose to a crowd.
   */
  private static final double TOLERATED = 0.1;

  // Where no level was too much, as in a large cell that is validated at its everyday load only.
  private static final double BEYOND_VALIDATED = 1.25;
  private static final double SHARE_OF_CAPACITY = 0.75;

  private LoadLimit() {}

  /** In senders a slot, for a receiver that has so much time for one slot and in the long run. */
  public static double of(
      Catalogue catalogue, CostModel costs, long budgetNanos, long sustainableNanos) {
    BiPredicate<CatalogueEntry, Double> fits =
        (entry, senders) ->
            costs.serviceNanos(entry, senders)
                <= Math.min(
                    budgetNanos / costs.safetyFactor(entry, senders),
                    sustainableNanos * costs.utilisation());
    Loads loads = catalogue.loads();
    double capacity = PhaseTransition.senders(catalogue.belief().dimensions());
    // A catalogue for an overloaded cell has no quiet level, so one without misses stands in.
    double load = Math.min(loads.at(0), capacity / 2);
    double found = load < loads.at(0) ? 1 : found(catalogue, 0, fits);
    double least = (1 - TOLERATED) * found;
    for (int level = 0; level < loads.levels(); level++) {
      double next = found(catalogue, level, fits);
      if (next < least) {
        return load + (loads.at(level) - load) * (found - least) / (found - next);
      }
      load = loads.at(level);
      found = next;
    }
    return Math.max(BEYOND_VALIDATED * load, SHARE_OF_CAPACITY * capacity);
  }

  /** The share of packets that the best entry that fits gets through. */
  private static double found(
      Catalogue catalogue, int level, BiPredicate<CatalogueEntry, Double> fits) {
    return catalogue.entries().stream()
        .filter(entry -> fits.test(entry, catalogue.loads().at(level)))
        .mapToDouble(entry -> 1 - entry.profile().at(level).lost())
        .max()
        .orElse(0);
  }
}
