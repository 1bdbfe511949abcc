package dev.grantfree.cell.station;

import static java.util.Objects.requireNonNull;

import dev.grantfree.cell.access.AccessScheme;
import dev.grantfree.cell.access.CellAccess;
import dev.grantfree.cell.context.RunContext;
import dev.grantfree.cell.device.DeviceGroup;
import dev.grantfree.cell.device.Packet;
import dev.grantfree.cell.device.SlotPackets;
import dev.grantfree.cell.observer.RunEvent;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.measure.CellTally;
import dev.grantfree.measure.Outcome;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.SlotResult;
import dev.grantfree.measure.Timing;
import dev.grantfree.traffic.Arrivals;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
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

  // A pause of the host loses consecutive slots. Retried at once, their packets would overload the
  // next slots, and the cell would never recover. So in real time, each lost slot's packets return
  // over this many slots, after those of the lost slot before. Packets that would wait longer than
  // the limit are abandoned.
  private static final int SPREAD_SLOTS = 16;
  private static final int LONGEST_SPREAD = 4096;

  private final boolean realTime;
  private final int cell;
  private final long slotNanos;
  private final long allowedNanos;
  private final AccessScheme scheme;
  private final DeviceGroup devices;
  private final CellTally tally;
  private final CellAccess access;
  private final RunObserver observer;
  private final Deque<Awaited> unsettled = new ArrayDeque<>();
  private final Map<Long, SlotResult> results = new HashMap<>();
  private long lastOverdueAt;
  private long spreadUntil;

  Acknowledgements(
      int cell,
      RunContext run,
      AccessScheme scheme,
      DeviceGroup devices,
      CellTally tally,
      CellAccess access) {
    this.realTime = run.pacing().isRealTime();
    this.cell = cell;
    this.slotNanos = run.slotNanos();
    this.allowedNanos = run.scenario().expect().deliveryTime().map(Duration::toNanos).orElse(0L);
    this.scheme = scheme;
    this.devices = devices;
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
    tally.offered(packets.overflowed());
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

  private void settle(Awaited slot, SlotResult result) {
    SlotRecord record =
        new SlotRecord(
            result, slot.activity(), slot.senders(), acknowledge(slot, result), slot.sendChance());
    tally.settled(record);
    access.settled(result, slot.overdueAt());
    observer.onEvent(new RunEvent.Settled(record));
  }

  private SlotRecord.Packets acknowledge(Awaited slot, SlotResult result) {

    SlotPackets packets = slot.packets();

    int abandoned = packets.overflowed() + packets.lostInCrashes();
    int lost = 0;
    int spread = realTime && result.outcome() != Outcome.ON_TIME ? SPREAD_SLOTS : 0;
    long firstBack = spread == 0 ? slot.overdueAt() : Math.max(slot.overdueAt(), spreadUntil);
    boolean mayRetry = firstBack - slot.overdueAt() <= LONGEST_SPREAD;
    if (spread > 0 && mayRetry) {
      spreadUntil = firstBack + spread;
    }
    List<SlotRecord.Delay> delays = new ArrayList<>();
    // Most packets get through at once and with one delay, and are tallied together.
    int atOnce = 0;
    long commonDelay = 0;
    for (int position = 0; position < packets.sent().size(); position++) {
      Packet packet = packets.sent().get(position);
      long delay = access.deliveryNanos(result, position, packet.device());
      if (delay == CellAccess.LOST) {
        lost++;
        if (mayRetry && packet.retries() < scheme.retries()) {
          devices.handBack(packet, firstBack + (long) position * spread / packets.sent().size());
        } else {
          abandoned++;
        }
      } else if (packet.born() == slot.slot() && (atOnce == 0 || delay == commonDelay)) {
        commonDelay = delay;
        atOnce++;
      } else {
        long waited = (slot.slot() - packet.born()) * slotNanos;
        delays.add(new SlotRecord.Delay(waited + delay, packet.born(), packet.retries(), 1));
      }
    }
    if (atOnce > 0) {
      delays.add(new SlotRecord.Delay(commonDelay, slot.slot(), 0, atOnce));
    }
    return new SlotRecord.Packets(
        packets.generated(), slot.senders().length - lost, abandoned, delays, allowedNanos);
  }
}
