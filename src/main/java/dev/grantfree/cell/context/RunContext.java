package dev.grantfree.cell.context;

import dev.grantfree.cell.clock.Pacing;
import dev.grantfree.cell.clock.WallClock;
import dev.grantfree.cell.observer.LiveControls;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.measure.Rings;
import dev.grantfree.scenario.Scenario;
import java.util.List;

/**
 * What the actors of one running simulation have in common; all of it is thread-safe.
 *
 * @param cells the indices of the cells that run here
 */
public record RunContext(
    Scenario scenario,
    List<Integer> cells,
    RunObserver observer,
    LiveControls controls,
    WallClock clock,
    Rings rings,
    Incidents incidents,
    LatenessDiagnosis lateness,
    boolean listsPackets) {
  public Pacing pacing() {
    return new Pacing(scenario);
  }

  public long slotNanos() {
    return scenario.slot().toNanos();
  }
}
