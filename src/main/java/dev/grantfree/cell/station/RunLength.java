package dev.grantfree.cell.station;

import dev.grantfree.cell.RunSetup;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.TrafficSettings;
import dev.grantfree.traffic.Arrivals;

/**
 * Where a cell's run ends.
 *
 * @param end the first slot that is not run
 * @param traceEnd from this slot on, the run ends as soon as no packet is left
 */
record RunLength(long end, long traceEnd) {
  static RunLength of(RunSetup setup) {
    Scenario scenario = setup.scenario();
    if (scenario.slots().isPresent()) {
      return new RunLength(scenario.slots().getAsLong(), Arrivals.NEVER);
    }
    long traceEnd = setup.traffic().lastSlot().orElse(0) + 1;
    TrafficSettings traffic = scenario.traffic();
    // Other traffic on top of the trace may never fall silent, so the last retries get a limit.
    long oneTry =
        scenario.budgetAt(traceEnd).toNanos() / setup.slotNanos()
            + 2
            + traffic.backoff()
            + traffic.deviceQueue();
    return new RunLength(traceEnd + (traffic.retries() + 1) * oneTry, traceEnd);
  }

  /**
   * The slots that a finished run has passed, if the last that it offered was the one before {@code
   * reached}.
   */
  long passed(long reached) {
    return traceEnd == Arrivals.NEVER && end != Scenario.UNLIMITED ? end : reached;
  }
}
