package dev.grantfree.cell;

import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.adapt.controller.CostModel;
import dev.grantfree.adapt.trainer.CatalogueTrainer;
import dev.grantfree.radio.Uplink;
import dev.grantfree.scenario.ClockKind;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.traffic.Traffic;

/**
 * What is prepared once, and shared by all cells of a run.
 *
 * @param catalogue the models that every cell starts with
 */
public record Setup(
    Scenario scenario,
    Uplink uplink,
    Traffic traffic,
    CatalogueTrainer workshop,
    Catalogue catalogue,
    CostModel costs) {
  /** Whether slots in which nothing happens are jumped over. */
  public boolean skipsSilence() {
    return virtual() && traffic.lastSlot().isPresent();
  }

  int workers() {
    return scenario.workers();
  }

  boolean virtual() {
    return scenario.clock() == ClockKind.VIRTUAL;
  }

  long slotNanos() {
    return scenario.slot().toNanos();
  }
}
