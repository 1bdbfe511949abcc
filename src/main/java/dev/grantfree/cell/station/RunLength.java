package dev.grantfree.cell.station;

import dev.grantfree.cell.access.AccessScheme;
import dev.grantfree.cell.access.RunSetup;
import dev.grantfree.scenario.AccessSettings;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.TrafficClass;
import dev.grantfree.traffic.Arrivals;
import java.util.function.ToIntFunction;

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
    AccessScheme scheme = setup.scheme();
    // Other traffic on top of the trace may never fall silent, so the last retries get a limit.
    double oneTry =
        scheme.slotsUntilOverdue(scenario.budgetAt(traceEnd).toNanos())
            + 1.0
            + scheme.longestBackoff()
            + opportunitiesToSend(scenario)
                * scheme.period()
                * most(scenario, own -> scheme.repetitions(own.first()));
    return new RunLength(
        (long) (traceEnd + (most(scenario, own -> scheme.retries(own.first())) + 1) * oneTry),
        traceEnd);
  }

  private static int most(Scenario scenario, ToIntFunction<TrafficClass> value) {
    return scenario.classes().all().stream().mapToInt(value).max().orElseThrow();
  }

  /**
   * The opportunities that a device needs to empty its queue; under automatic barring, after all
   * other devices.
   */
  private static double opportunitiesToSend(Scenario scenario) {
    AccessSettings access = scenario.access();
    return most(scenario, own -> own.traffic().deviceQueue()) / access.sendChance().orElse(1)
        + (access.autoBarring() ? scenario.cell().devices() : 0);
  }

  /**
   * The length of a finished run in slots, skipped ones included, if it offered slots up to {@code
   * reached}.
   */
  long passed(long reached) {
    return traceEnd == Arrivals.NEVER && end != Scenario.UNLIMITED ? end : reached;
  }
}
