package dev.grantfree.cell.station;

import static java.util.Objects.requireNonNull;

import dev.grantfree.cell.access.AccessScheme;
import dev.grantfree.cell.access.CellAccess;
import dev.grantfree.cell.context.RunContext;
import dev.grantfree.cell.device.DeviceGroup;
import dev.grantfree.cell.device.SlotPackets;
import dev.grantfree.cell.observer.RunEvent;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.measure.CellTally;
import dev.grantfree.measure.PacketFate;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.SlotResult;
import dev.grantfree.measure.Timing;
import dev.grantfree.traffic.Arrivals;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * The slots of one cell that have been on the air and are not yet settled. Results come in any
 * order; they are settled in slot order, which is when packets are delivered, retried or abandoned.
 *
 * <p>A device learns of a loss when the acknowledgement is overdue: in the first slot that begins
 * after the deadline, or after random access's response window. That slot does not depend on how
 * fast the result came, so all slots before it can be recovered side by side, and a virtual run is
 * the same on any number of threads.
 */
final class Acknowledgements {
  private record Awaited(
      long slot,
      long overdueAt,
      SlotPackets packets,
      int[] senders,
      double activity,
      long budgetNanos,
      OptionalDouble sendChance) {}

  private final int cell;
  private final AccessScheme scheme;
  private final PacketCounter counter;
  private final Tries tries;
  private final CellTally tally;
  private final CellAccess access;
  private final RunObserver observer;
  private final Deque<Awaited> unsettled = new ArrayDeque<>();
  private final Map<Long, SlotResult> results = new HashMap<>();
  private long lastOverdueAt;

  Acknowledgements(
      int cell,
      RunContext run,
      AccessScheme scheme,
      DeviceGroup devices,
      CellTally tally,
      CellAccess access) {
    this.cell = cell;
    this.scheme = scheme;
    this.counter = new PacketCounter(run);
    this.tries = new Tries(run, scheme, access, devices, counter);
    this.tally = tally;
    this.access = access;
    this.observer = run.observer();
  }

  /** Registers a slot that has gone on the air. */
  void expect(long slot, SlotPackets packets, ChangeSchedule changes) {
    long budget = changes.budgetNanos();
    // Even after the budget has shrunk, a slot must not become overdue before an earlier one.
    lastOverdueAt = Math.max(lastOverdueAt, slot + scheme.slotsUntilOverdue(budget));
    unsettled.add(
        new Awaited(
            slot,
            lastOverdueAt,
            packets,
            packets.senders(),
            changes.conditions().activity(),
            budget,
            access.barring().inForce()));
    tally.offered(packets.overflowed().size());
  }

  void received(SlotResult result) {
    results.put(result.slot(), result);
    while (!allSettled() && results.containsKey(unsettled.getFirst().slot())) {
      Awaited first = unsettled.removeFirst();
      settle(first, requireNonNull(results.remove(first.slot())));
    }
  }

  /** Counts every slot that has no result yet as dropped. */
  void giveUp() {
    while (!allSettled()) {
      Awaited first = unsettled.getFirst();
      Timing unknown = new Timing(0, 0, first.budgetNanos(), 0, 0);
      received(SlotResult.dropped(cell, first.slot(), unknown, 0));
    }
  }

  /** Whether all slots before this one, which is the latest, are settled. */
  boolean awaitsOnly(long slot) {
    return unsettled.getFirst().slot() == slot;
  }

  boolean allSettled() {
    return unsettled.isEmpty();
  }

  /** The first slot whose senders depend on an unsettled slot, or {@link Arrivals#NEVER}. */
  long firstOverdue() {
    return allSettled() ? Arrivals.NEVER : unsettled.getFirst().overdueAt();
  }

  boolean carriesPackets() {
    return unsettled.stream().anyMatch(slot -> slot.senders().length > 0);
  }

  /**
   * Reports the packets that are left at the run's end, and returns their number by their class's
   * name.
   */
  Map<String, Long> pending() {
    Map<String, Long> pending = tries.pending();
    reportFates();
    return pending;
  }

  private void settle(Awaited slot, SlotResult ofReceiver) {
    SlotResult result = access.settled(ofReceiver, slot.overdueAt());
    SlotRecord record =
        new SlotRecord(
            result,
            slot.activity(),
            slot.senders(),
            tries.settle(slot.packets(), result, slot.overdueAt()),
            slot.sendChance());
    tally.settled(record);
    reportFates();
    observer.onEvent(new RunEvent.Settled(record));
  }

  private void reportFates() {
    List<PacketFate> fates = counter.takeFates();
    if (!fates.isEmpty()) {
      observer.onEvent(new RunEvent.PacketsEnded(cell, fates));
    }
  }
}
