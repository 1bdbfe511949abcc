package dev.grantfree.adapt.controller;

import dev.grantfree.adapt.catalogue.CatalogueEntry;
import dev.grantfree.adapt.catalogue.Profile;
import dev.grantfree.link.Validation;
import dev.grantfree.scenario.CostSettings;

/** The virtual clock's costs: a fixed overhead, plus multiply-adds at a stated rate. */
public record ModelledCosts(CostSettings settings) implements CostModel {
  // The controller can only guess how many have sent.
  private static final double LEAST_SAFETY_FACTOR = 1.05;
  private static final double UTILISATION = 0.95;

  /** Room for the slow slots of validation, at the nearest load. */
  @Override
  public double safetyFactor(CatalogueEntry entry, double senders) {
    Profile profile = entry.profile();
    Validation nearest = profile.at(profile.loads().nearest(senders));
    // Those were slow mostly for being crowded, which a higher estimate already counts.
    double planned = nanos(Math.max(nearest.meanWork(), profile.work(senders)));
    return Math.max(LEAST_SAFETY_FACTOR, nanos((double) nearest.highWork()) / Math.max(1, planned));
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
  public double utilisation() {
    return UTILISATION;
  }

  private double nanos(double work) {
    return settings.overhead().toNanos() + 1e9 * work / settings.multiplyAddsPerSecond();
  }
}
