package dev.grantfree.cell.clock;

import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.adapt.controller.CatalogueTimer;
import dev.grantfree.adapt.controller.CostModel;
import dev.grantfree.adapt.controller.MeasuredCosts;
import dev.grantfree.adapt.controller.ModelledCosts;
import dev.grantfree.scenario.ClockKind;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.traffic.Traffic;

/**
 * How a run's time passes: what is waited for, and what a recovery costs. In real time a run waits
 * only for the wall clock, and a recovery costs its measured time. In virtual time it waits only
 * for results, and each result takes effect in the slot in which it is due.
 */
public record Pacing(Scenario scenario) {

  /** Whether slots follow the wall clock, so that a busy machine can make them late. */
  public boolean isRealTime() {
    return scenario.clock() == ClockKind.REAL_TIME;
  }

  /** What the controller expects a recovery to cost. */
  public CostModel costs(Catalogue catalogue) {
    return isRealTime()
        ? new MeasuredCosts(CatalogueTimer.paces(catalogue))
        : new ModelledCosts(scenario.receiver().cost());
  }

  /** The workers' time that a cell has for each slot, when {@code cells} share a machine. */
  public long sustainableNanos(int cells) {
    long slot = scenario.slot().toNanos() * scenario.access().period(scenario.slot());
    return isRealTime()
        ? slot * scenario.workers() / cells
        : slot * scenario.receiver().cost().workers();
  }

  /** What a user can do, besides lengthening the slot, if the workers cannot keep up. */
  public String remedyForOverload() {
    return isRealTime() ? "set clock = virtual" : "raise receiver.cost.workers";
  }

  /** The share of a core that the trainer may take. */
  public double trainerShare() {
    return isRealTime() ? scenario.trainer().cpuShare() : 1;
  }

  /** How long to wait on the wall clock until the run's time is {@code nanos}. */
  public long waitUntil(long nanos, WallClock clock) {
    return isRealTime() ? Math.max(0, nanos - clock.now()) : 0;
  }

  /** How long ago the run's time was {@code nanos}. */
  public long lag(long nanos, WallClock clock) {
    return isRealTime() ? Math.max(0, clock.now() - nanos) : 0;
  }

  /** Whether the next slot waits for a result that has not come. */
  public boolean waitsForResult(boolean due) {
    return due && !isRealTime();
  }

  /** Whether the next slot uses a training result that has come. */
  public boolean usesResult(boolean due) {
    return due || isRealTime();
  }

  /** Whether slots in which nothing happens are jumped over. */
  public boolean skipsSilence(Traffic traffic) {
    return !isRealTime() && traffic.lastSlot().isPresent();
  }
}
