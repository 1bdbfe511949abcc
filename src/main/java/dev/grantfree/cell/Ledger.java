package dev.grantfree.cell;

import static java.util.Objects.requireNonNull;

import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.measure.CellTally;
import dev.grantfree.measure.Outcome;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.Timing;
import dev.grantfree.scenario.Scenario;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The slots of one cell that have been on the air and are not yet settled. Results come in any
 * order; they are settled in slot order, which is when packets are delivered, retried or abandoned.
 *
 * <p>A device learns of a loss when the acknowledgement is overdue: in the first slot that begins
 * after the deadline. That slot does not depend on how fast the result came, so all slots before it
 * can be recovered side by side, and a virtual run is the same on any number of threads.
 */
final class Ledger {
  private static final class Flight {
    final long slot;
    final long overdueAt;
    final Population.Turnout turnout;
    final int[] senders;
    final double activity;
    final long budgetNanos;
    StationProtocol.@Nullable Result result;

    Flight(long slot, long overdueAt, Population.Turnout turnout, ChangeSchedule script) {
      this.slot = slot;
      this.overdueAt = overdueAt;
      this.turnout = turnout;
      this.senders = turnout.senders();
      this.activity = script.conditions().activity();
      this.budgetNanos = script.budgetNanos();
    }
  }

  private final int cell;
  private final long slotNanos;
  private final int retries;
  private final Population population;
  private final CellTally tally;
  private final RunObserver observer;
  private final Deque<Flight> unsettled = new ArrayDeque<>();
  private final Map<Long, Flight> unanswered = new HashMap<>();
  private long lastOverdueAt;

  Ledger(
      int cell, Scenario scenario, Population population, CellTally tally, RunObserver observer) {
    this.cell = cell;
    this.slotNanos = scenario.slot().toNanos();
    this.retries = scenario.traffic().retries();
    this.population = population;
    this.tally = tally;
    this.observer = observer;
  }

  /** Enters a slot, and returns its senders in rising order. */
  int[] enter(long slot, Population.Turnout turnout, ChangeSchedule script) {
    long budgetSlots = (script.budgetNanos() + slotNanos - 1) / slotNanos;
    // After the budget has shrunk, a slot must not overtake those before it.
    lastOverdueAt = Math.max(lastOverdueAt, slot + 1 + budgetSlots);
    Flight flight = new Flight(slot, lastOverdueAt, turnout, script);
    unsettled.add(flight);
    unanswered.put(slot, flight);
    tally.offered(turnout.overflowed());
    return flight.senders;
  }

  void answer(StationProtocol.Result result) {
    Flight flight = unanswered.remove(result.slot());
    if (flight != null) {
      flight.result = result;
    }
    while (!unsettled.isEmpty() && unsettled.getFirst().result != null) {
      settle(unsettled.removeFirst());
    }
  }

  /** Counts every slot that has no result yet as dropped. */
  void giveUp() {
    for (Flight flight : List.copyOf(unanswered.values())) {
      Timing unknown = new Timing(0, 0, flight.budgetNanos, 0, 0);
      answer(new StationProtocol.Result(flight.slot, Outcome.DROPPED, unknown, null, null));
    }
  }

  int unanswered() {
    return unanswered.size();
  }

  /** The first slot that depends on one not yet settled, or {@link Calendar#NEVER}. */
  long firstOverdue() {
    return unsettled.isEmpty() ? Calendar.NEVER : unsettled.getFirst().overdueAt;
  }

  boolean carriesPackets() {
    return unsettled.stream().anyMatch(flight -> flight.senders.length > 0);
  }

  private void settle(Flight flight) {
    StationProtocol.Result result = requireNonNull(flight.result);
    SlotRecord record =
        new SlotRecord(
            cell,
            flight.slot,
            result.outcome(),
            result.timing(),
            flight.activity,
            flight.senders,
            acknowledge(flight, result),
            result.choice(),
            result.score());
    tally.settled(record);
    observer.onSlot(record);
  }

  private SlotRecord.Packets acknowledge(Flight flight, StationProtocol.Result result) {
    int[] missed =
        result.outcome() == Outcome.ON_TIME
            ? requireNonNull(result.score()).missed()
            : flight.senders;
    long leastDelay = slotNanos + result.timing().latencyNanos();
    int abandoned = flight.turnout.overflowed() + flight.turnout.lostInCrashes();
    int lost = 0;
    int atOnce = 0;
    for (Packet packet : flight.turnout.sent()) {
      if (lost < missed.length && missed[lost] == packet.device()) {
        lost++;
        if (packet.retries() < retries) {
          population.handBack(packet, flight.overdueAt);
        } else {
          abandoned++;
        }
      } else if (packet.born() == flight.slot) {
        atOnce++;
      } else {
        tally.waited(leastDelay + (flight.slot - packet.born()) * slotNanos, packet.retries(), 1);
      }
    }
    tally.waited(leastDelay, 0, atOnce);
    return new SlotRecord.Packets(
        flight.turnout.generated(), flight.senders.length - lost, abandoned);
  }
}
