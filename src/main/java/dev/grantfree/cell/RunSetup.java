package dev.grantfree.cell;

import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.adapt.controller.CostModel;
import dev.grantfree.adapt.controller.OverloadWarnings;
import dev.grantfree.adapt.trainer.CatalogueTrainer;
import dev.grantfree.cell.clock.Pacing;
import dev.grantfree.radio.Uplink;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.traffic.Traffic;
import java.util.List;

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

  /** Says so if the load, the budget or the slot rate of so many cells is beyond every entry. */
  public List<String> warnings(int cells) {
    long available =
        pacing().skipsSilence(traffic)
            ? Long.MAX_VALUE
            : pacing().sustainableNanos(scenario, cells);
    return OverloadWarnings.of(scenario, catalogue, costs, available, pacing().remedyForOverload());
  }

  public int workers() {
    return scenario.workers();
  }

  public long slotNanos() {
    return scenario.slot().toNanos();
  }
}
