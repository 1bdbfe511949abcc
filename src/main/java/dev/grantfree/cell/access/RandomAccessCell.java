package dev.grantfree.cell.access;

import dev.grantfree.adapt.barring.Barring;
import dev.grantfree.adapt.barring.PreambleBacklog;
import dev.grantfree.cell.context.RunContext;
import dev.grantfree.cell.device.SlotPackets;
import dev.grantfree.cell.stream.StationOutput;
import dev.grantfree.core.Rng;
import dev.grantfree.measure.Contention;
import dev.grantfree.measure.Outcome;
import dev.grantfree.measure.SlotResult;
import dev.grantfree.measure.Timing;
import dev.grantfree.radio.Conditions;

/** One cell's random access: its opportunities, and the barring that follows from them. */
final class RandomAccessCell implements CellAccess {

  private final int cell;
  private final RunContext run;
  private final Procedure procedure;
  private final long period;
  private final Barring barring;
  private final PreambleBacklog backlog;
  private final double bestLoad;

  RandomAccessCell(int cell, RunContext run, Procedure procedure, long period) {
    this.cell = cell;
    this.run = run;
    this.procedure = procedure;
    this.period = period;
    this.barring = new Barring(run.scenario());
    this.backlog = new PreambleBacklog(procedure.settings().preambles());
    this.bestLoad = procedure.bestLoad();
  }

  @Override
  public Barring barring() {
    return barring;
  }

  @Override
  public OnAir transmit(long slot, SlotPackets packets, Conditions conditions, long budgetNanos) {
    return () ->
        decided(
            run,
            cell,
            slot,
            budgetNanos,
            slot % period == 0 ? contend(slot, packets, conditions) : Contention.NO_OPPORTUNITY);
  }

  /** A slot that needs no recovery. */
  static StationOutput decided(
      RunContext run, int cell, long slot, long budgetNanos, Contention contention) {
    long endNanos = (slot + 1) * run.slotNanos();
    Timing timing = new Timing(0, 0, budgetNanos, run.pacing().lag(endNanos, run.clock()), 0);
    return new StationOutput.Decided(
        endNanos, new SlotResult(cell, slot, Outcome.ON_TIME, timing, null, null, 0, contention));
  }

  @Override
  public long deliveryNanos(SlotResult result, int position, int device) {
    return result.contention() == null ? LOST : result.contention().doneNanos()[position];
  }

  private Contention contend(long slot, SlotPackets packets, Conditions conditions) {
    long seed = Rng.split(run.scenario().seed(), "air", cell, slot);
    Procedure.Opportunity result = procedure.contend(packets.sent(), seed);
    if (barring.auto()) {
      barring.aim(bestLoad, backlog.update(result.busyPreambles(), barring.chance()));
    }
    // Otherwise the share of collisions would depend on how long a run goes on after its traffic.
    return packets.sent().isEmpty() && !run.scenario().hasTraffic(slot, conditions)
        ? Contention.NO_OPPORTUNITY
        : result.contention();
  }
}
