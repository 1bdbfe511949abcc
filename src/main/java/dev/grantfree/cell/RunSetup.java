package dev.grantfree.cell;

import dev.grantfree.cell.access.AccessScheme;
import dev.grantfree.cell.clock.Pacing;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.traffic.Traffic;

/** What is prepared once, and shared by all cells of a run. */
public record RunSetup(Scenario scenario, Traffic traffic, AccessScheme scheme) {
  public Pacing pacing() {
    return Pacing.of(scenario);
  }

  public long slotNanos() {
    return scenario.slot().toNanos();
  }
}
