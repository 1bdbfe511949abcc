package dev.grantfree.adapt.controller;

import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.adapt.catalogue.CatalogueEntry;
import dev.grantfree.scenario.CostSettings;

/** The virtual clock's costs: a fixed overhead, plus multiply-adds at a stated rate. */
public record ModelledCosts(CostSettings settings, double safetyFactor) implements CostModel {
  // The controller can only guess how many have sent.
  private static final double LEAST_SAFETY_FACTOR = 1.05;
  private static final double UTILISATION = 0.95;

  /** For recoveries whose work hardly varies. */
  public ModelledCosts(CostSettings settings) {
    this(settings, LEAST_SAFETY_FACTOR);
  }

  /**
   * With a margin for slots that take more than the mean work: the slowest everyday slot of
   * validation over the mean one, averaged over the configurations so that one redo does not set
   * it.
   */
  public static ModelledCosts of(CostSettings settings, Catalogue catalogue) {
    ModelledCosts plain = new ModelledCosts(settings);
    double spread =
        catalogue.entries().stream()
            .map(entry -> entry.profile().at(catalogue.loads().usual()))
            .mapToDouble(
                usual ->
                    plain.nanos((double) usual.mostWork())
                        / Math.max(1.0, plain.nanos(usual.meanWork())))
            .average()
            .orElseThrow();
    return new ModelledCosts(settings, Math.max(LEAST_SAFETY_FACTOR, spread));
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
