package dev.grantfree.cell.stream;

import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.adapt.catalogue.TrainingProgress;
import dev.grantfree.adapt.controller.CostModel;
import dev.grantfree.adapt.controller.OverloadWarnings;
import dev.grantfree.adapt.trainer.CatalogueTrainer;
import dev.grantfree.cell.clock.Pacing;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.UnusedKnowledge;
import dev.grantfree.traffic.Traffic;
import java.util.List;
import org.apache.commons.collections4.ListUtils;

/**
 * The sparse-recovery receiver that all cells of a grant-free run share.
 *
 * @param catalogue the models that every cell starts with
 */
public record ReceiverSetup(
    Scenario scenario, CatalogueTrainer trainer, Catalogue catalogue, CostModel costs) {
  /** Draws the pilots, and trains the catalogue or reads it from the cache. */
  public static ReceiverSetup prepare(Scenario scenario, TrainingProgress progress) {
    CatalogueTrainer trainer = new CatalogueTrainer(scenario, scenario.newOperators());
    Catalogue catalogue = trainer.catalogue(progress);
    return new ReceiverSetup(scenario, trainer, catalogue, new Pacing(scenario).costs(catalogue));
  }

  /**
   * Says so if the cell, its load, the budget or the slot rate of so many cells is beyond every
   * entry.
   */
  public List<String> warnings(Traffic traffic, int cells) {
    long available =
        pacing().skipsSilence(traffic) ? Long.MAX_VALUE : pacing().sustainableNanos(cells);
    return ListUtils.union(
        UnusedKnowledge.warnings(scenario),
        OverloadWarnings.of(scenario, catalogue, costs, available, pacing().remedyForOverload()));
  }

  /**
   * The least budget that every configuration now fits at the usual load, with its safety margin.
   */
  public double fullBudgetNanos() {
    double senders = catalogue.loads().at(catalogue.loads().usual());
    return catalogue.entries().stream()
        .mapToDouble(
            entry -> costs.serviceNanos(entry, senders) * costs.safetyFactor(entry, senders))
        .max()
        .orElseThrow();
  }

  public Pacing pacing() {
    return new Pacing(scenario);
  }

  public int workers() {
    return scenario.workers();
  }
}
