package dev.grantfree.adapt.controller;

import dev.grantfree.adapt.catalogue.CatalogueEntry;
import dev.grantfree.scenario.CostSettings;

/** The virtual clock's costs: a fixed overhead, plus multiply-adds at a stated rate. */
public record ModelledCosts(CostSettings settings) implements CostModel {
  // The controller can only guess how many have sent.
  private static final double SAFETY_FACTOR = 1.05;
  private static final double UTILISATION = 0.95;

  @Override
  public long serviceNanos(CatalogueEntry entry, double senders) {
    double nanos = 1e9 * entry.profile().work(senders) / settings.multiplyAddsPerSecond();
    return Math.round(settings.overhead().toNanos() + nanos);
  }

  @Override
  public double safetyFactor() {
    return SAFETY_FACTOR;
  }

  @Override
  public double utilisation() {
    return UTILISATION;
  }
}
