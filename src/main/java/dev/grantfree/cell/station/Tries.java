package dev.grantfree.cell.station;

import dev.grantfree.cell.access.AccessScheme;
import dev.grantfree.cell.access.CellAccess;
import dev.grantfree.cell.context.RunContext;
import dev.grantfree.cell.device.DeviceGroup;
import dev.grantfree.cell.device.Packet;
import dev.grantfree.cell.device.SlotPackets;
import dev.grantfree.link.DataPhase;
import dev.grantfree.measure.Outcome;
import dev.grantfree.measure.Reception;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.SlotResult;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.radio.DataFormat;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides, slot after slot, what becomes of the packets that were sent. A try is delivered by the
 * first of its repetitions that is decoded, alone or combined with earlier ones. After its last, a
 * lost try is retried or abandoned.
 */
final class Tries {
  // In real time, packets that would wait longer than this for room in the cell are abandoned.
  private static final int LONGEST_WAIT = 4096;

  // Working out the room for every lost slot would keep a cell with short slots from catching up.
  private static final int SLOTS_A_ROOM = 256;

  private final AccessScheme scheme;
  private final CellAccess access;
  private final DeviceGroup devices;
  private final PacketCounter counter;
  private final boolean realTime;
  private final LongSupplier presentSlot;
  private final Optional<DataFormat> data;

  /**
   * Each device's latest transmission, if its try has further repetitions and is not yet delivered.
   */
  private final Map<Integer, Packet> open = new TreeMap<>();

  /** The slot until which the packets of lost slots take up the cell's room. */
  private double roomTakenUntil;

  /** The cell's room, in transmissions a slot. */
  private double room;

  private long roomKnownUntil;

  Tries(
      RunContext run,
      AccessScheme scheme,
      CellAccess access,
      DeviceGroup devices,
      PacketCounter counter) {
    this.scheme = scheme;
    this.access = access;
    this.devices = devices;
    this.counter = counter;
    this.realTime = run.pacing().isRealTime();
    this.presentSlot = () -> run.clock().now() / run.slotNanos();
    this.data = run.scenario().data();
  }

  /** The devices learn the slot's outcome in the slot {@code overdueAt}. */
  SlotRecord.Packets settle(SlotPackets packets, SlotResult result, long overdueAt) {
    counter.start(result.slot());
    packets.overflowed().forEach(packet -> counter.abandoned(packet, 0));
    packets
        .lostInCrashes()
        .forEach(packet -> counter.abandoned(packet, earlierTransmissions(packet)));
    if (waitsForRoom(result) && result.slot() >= roomKnownUntil) {
      room = access.room(result.timing().budgetNanos());
      roomKnownUntil = result.slot() + SLOTS_A_ROOM;
    }
    for (int position = 0; position < packets.sent().size(); position++) {
      Packet packet = packets.sent().get(position);
      if (packet.repetition() == 0) {
        settle(packet, position, result, overdueAt);
      } else if (open.containsKey(packet.device())) {
        settle(packet.with(open.remove(packet.device()).heard()), position, result, overdueAt);
      }
    }
    return counter.end(packets.generated());
  }

  /** Lists the packets that are left, and returns their number by their class's name. */
  Map<String, Long> pending() {
    return Stream.concat(
            devices.pending().map(packet -> counter.pending(packet, earlierTransmissions(packet))),
            open.values().stream()
                .map(
                    packet ->
                        counter.pending(
                            packet, earlierTransmissions(packet) + packet.repetition() + 1)))
        .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()));
  }

  private void settle(Packet packet, int position, SlotResult result, long overdueAt) {
    int repetitions = scheme.repetitions(packet.device());
    long nanos = access.deliveryNanos(result, position, packet.device());
    Reception heard = nanos == CellAccess.LOST ? combined(packet, result) : null;
    if (heard != null && packet.heard() != null && DataPhase.decodes(data.orElseThrow(), heard)) {
      nanos = access.resultNanos(result);
    }
    if (nanos != CellAccess.LOST) {
      long firstSlot = result.slot() - packet.repetition();
      if (repetitions > 1) {
        devices.acknowledge(packet.device(), firstSlot, overdueAt);
      }
      counter.delivered(
          packet,
          nanos,
          earlierTransmissions(packet) + (int) Math.min(repetitions, overdueAt - firstSlot));
      return;
    }
    Packet lost = heard == null ? packet : packet.with(heard);
    if (packet.repetition() + 1 < repetitions) {
      open.put(packet.device(), lost);
    } else {
      retry(lost, result, overdueAt + access.furtherWait(result, position));
    }
  }

  /** All that has been heard of the packet; null unless this slot adds to it. */
  private static @Nullable Reception combined(Packet packet, SlotResult result) {
    SlotScore score = result.outcome() == Outcome.ON_TIME ? result.score() : null;
    Reception now =
        score == null || score.data() == null
            ? null
            : score.data().undecoded().get(packet.device());
    return now == null || packet.heard() == null ? now : packet.heard().plus(now);
  }

  /**
   * A pause of the host loses consecutive slots. Retried at once, their packets would overload the
   * next slots, and the cell would never recover. So in real time they return only as fast as the
   * cell has room, and not in the slots that the clock has already passed.
   */
  private boolean waitsForRoom(SlotResult result) {
    return realTime && result.outcome() != Outcome.ON_TIME;
  }

  private void retry(Packet packet, SlotResult result, long overdueAt) {
    boolean waitsForRoom = waitsForRoom(result);
    double back =
        waitsForRoom
            ? Math.max((double) Math.max(overdueAt, presentSlot.getAsLong()), roomTakenUntil)
            : 0;
    if (packet.retries() >= scheme.retries(packet.device()) || back > overdueAt + LONGEST_WAIT) {
      counter.abandoned(packet, earlierTransmissions(packet) + packet.repetition() + 1);
      return;
    }
    if (waitsForRoom) {
      roomTakenUntil = back + scheme.repetitions(packet.device()) / room;
    }
    devices.handBack(packet, Math.max(overdueAt, (long) back));
  }

  /** A lost try has had all its repetitions. */
  private int earlierTransmissions(Packet packet) {
    return packet.retries() * scheme.repetitions(packet.device());
  }
}
