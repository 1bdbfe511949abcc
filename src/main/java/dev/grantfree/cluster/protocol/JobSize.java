package dev.grantfree.cluster.protocol;

import dev.grantfree.cell.clock.Pacing;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.study.sweep.Trial;

/** How much of a node a job takes. */
public enum JobSize {
  ONE_CORE,
  WHOLE_NODE,
  /** A whole node if one is free. Otherwise it shares a busy one, as it cannot wait. */
  ANY_NODE;

  public static JobSize of(Scenario scenario, Job.Work work) {
    if (work instanceof Job.OneTrial one) {
      boolean timed = one.trial().task() == Trial.Task.CELL && new Pacing(scenario).isRealTime();
      return timed ? WHOLE_NODE : ONE_CORE;
    }
    return CellBatches.runTogether(scenario) ? ANY_NODE : WHOLE_NODE;
  }
}
