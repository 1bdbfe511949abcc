package dev.grantfree.adapt.barring;

import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.adapt.catalogue.CatalogueEntry;
import dev.grantfree.adapt.catalogue.Loads;
import dev.grantfree.adapt.controller.CostModel;
import dev.grantfree.receiver.PhaseTransition;
import java.util.function.BiPredicate;

/** The load that barring lets through to a grant-free receiver, read from its validation. */
public final class LoadLimit {
  /** The share of packets that a receiver may lose to a higher load, relative to a quiet slot. */
  private static final double TOLERATED = 0.1;

  // If the receiver coped with every validated load, barring admits this multiple of the highest. A
  // large cell is validated only at its usual load.
  private static final double BEYOND_VALIDATED = 1.25;
  private static final double SHARE_OF_CAPACITY = 0.75;

  private LoadLimit() {}

  /**
   * The senders per slot to admit, given a slot's latency budget and its long-run share of the
   * workers.
   */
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
    // An overloaded cell's catalogue has no quiet level, so a lighter load without misses is
    // assumed.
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
