package dev.grantfree.cell;

import dev.grantfree.cell.clock.WallClock;
import dev.grantfree.cell.observer.LiveControls;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.measure.Rings;
import java.util.List;

/**
 * What the actors of one running simulation have in common; all of it is thread-safe.
 *
 * @param cells the indices of the cells that run here
 */
public record RunContext(
    RunSetup setup,
    List<Integer> cells,
    RunObserver observer,
    LiveControls controls,
    WallClock clock,
    Rings rings,
    Incidents incidents,
    LatenessDiagnosis lateness) {
  Dispatchers dispatchers() {
    return new Dispatchers(setup.scenario().workers(), cells.size(), !setup.pacing().isRealTime());
  }
}
