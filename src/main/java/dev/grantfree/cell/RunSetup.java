package dev.grantfree.cell;

import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.adapt.controller.CostModel;
import dev.grantfree.adapt.trainer.CatalogueTrainer;
import dev.grantfree.cell.clock.Pacing;
import dev.grantfree.radio.Uplink;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.traffic.Traffic;

/**
 * What is prepared once, and shared by all cells of a run.
 *
 * @param catalogue the models that every cell starts with
 */
public record RunSetup(
    Scenario scenario,
    Uplink uplink,
    Traffic traffic,
    CatalogueTrainer trainer,
    Catalogue catalogue,
    CostModel costs) {
  public Pacing pacing() {
    return Pacing.of(scenario);
  }

  public int workers() {
    return scenario.workers();
  }

  public long slotNanos() {
    return scenario.slot().toNanos();
  }
}
