package dev.grantfree.cell.station;

import static java.util.Objects.requireNonNull;

import dev.grantfree.cell.RunContext;
import dev.grantfree.cell.device.DeviceGroup;
import dev.grantfree.cell.device.Packet;
import dev.grantfree.cell.device.SlotPackets;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.cell.stream.SlotResult;
import dev.grantfree.measure.CellTally;
import dev.grantfree.measure.Outcome;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.Timing;
import dev.grantfree.traffic.Arrivals;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

/**
 * The slots of one cell that have been on the air and are not yet settled. Results come in any
 * order; they are settled in slot order, which is when packets are delivered, retried or abandoned.
 *
 * <p>A device learns of a loss when the acknowledgement is overdue: in the first slot that begins
 * after the deadline. That slot does not depend on how fast the result came, so all slots before it
 * can be recovered side by side, and a virtual run is the same on any number of threads.
 */
final class Acknowledgements {
  private record Awaited(
      long slot,
      long overdueAt,
      SlotPackets packets,
      int[] senders,
      double activity,
      long budgetNanos) {}

  private final int cell;
  private final long slotNanos;
  private final int retries;
  private final DeviceGroup devices;
  private final CellTally tally;
  private final TrainerLink trainer;
  private final RunObserver observer;
  private final Deque<Awaited> unsettled = new ArrayDeque<>();
  private final Map<Long, SlotResult> results = new HashMap<>();
  private long lastOverdueAt;

  Acknowledgements(
      int cell, RunContext run, DeviceGroup devices, CellTally tally, TrainerLink trainer) {
    this.cell = cell;
    this.slotNanos = run.setup().slotNanos();
    this.retries = run.setup().scenario().traffic().retries();
    this.devices = devices;
    this.tally = tally;
    this.trainer = trainer;
    this.observer = run.observer();
  }

  /** Enters a slot, and returns its senders in rising order. */
  int[] expect(long slot, SlotPackets packets, ChangeSchedule changes) {
    long budget = changes.budgetNanos();
    // After the budget has shrunk, a slot must not overtake those before it.
    lastOverdueAt = Math.max(lastOverdueAt, slot + 1 + (budget + slotNanos - 1) / slotNanos);
    int[] senders = packets.senders();
    unsettled.add(
        new Awaited(
            slot, lastOverdueAt, packets, senders, changes.conditions().activity(), budget));
    tally.offered(packets.overflowed());
    return senders;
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
      received(
          new SlotResult(cell, first.slot(), Outcome.DROPPED, unknown, null, null, new int[0], 0));
    }
  }

  boolean allSettled() {
    return unsettled.isEmpty();
  }

  /** The first slot that depends on one not yet settled, or {@link Arrivals#NEVER}. */
  long firstOverdue() {
    return allSettled() ? Arrivals.NEVER : unsettled.getFirst().overdueAt();
  }

  boolean carriesPackets() {
    return unsettled.stream().anyMatch(slot -> slot.senders().length > 0);
  }

  private void settle(Awaited slot, SlotResult result) {
    SlotRecord record =
        new SlotRecord(
            cell,
            slot.slot(),
            result.outcome(),
            result.timing(),
            slot.activity(),
            slot.senders(),
            acknowledge(slot, result),
            result.choice(),
            result.score());
    tally.settled(record);
    trainer.settled(slot.slot(), slot.overdueAt(), result.favourite(), result.detected());
    observer.onSlot(record);
  }

  /** The senders, in rising order, whose packets did not get through. */
  private static int[] unacknowledged(Awaited slot, SlotResult result) {
    return result.outcome() == Outcome.ON_TIME
        ? requireNonNull(result.score()).missed()
        : slot.senders();
  }

  private SlotRecord.Packets acknowledge(Awaited slot, SlotResult result) {
    int[] missed = unacknowledged(slot, result);
    SlotPackets packets = slot.packets();
    long leastDelay = slotNanos + result.timing().latencyNanos();
    int abandoned = packets.overflowed() + packets.lostInCrashes();
    int lost = 0;
    int atOnce = 0;
    for (Packet packet : packets.sent()) {
      if (lost < missed.length && missed[lost] == packet.device()) {
        lost++;
        if (packet.retries() < retries) {
          devices.handBack(packet, slot.overdueAt());
        } else {
          abandoned++;
        }
      } else if (packet.born() == slot.slot()) {
        atOnce++;
      } else {
        tally.waited(leastDelay + (slot.slot() - packet.born()) * slotNanos, packet.retries(), 1);
      }
    }
    tally.waited(leastDelay, 0, atOnce);
    return new SlotRecord.Packets(packets.generated(), slot.senders().length - lost, abandoned);
  }
}
