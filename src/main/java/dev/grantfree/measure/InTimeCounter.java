package dev.grantfree.measure;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Counts packets as delivered in time by the slot in which they came. A slot's packets are judged
 * only once their time is up, so those still under way at a run's end count neither way.
 */
final class InTimeCounter {
  /** The packets that came in some slots, and how many of them were delivered in time. */
  record PacketCount(int inTime, int generated) {
    PacketCount plus(PacketCount other) {
      return new PacketCount(inTime + other.inTime, generated + other.generated);
    }
  }

  private final long slotNanos;
  private final NavigableMap<Long, PacketCount> open = new TreeMap<>();

  InTimeCounter(long slotNanos) {
    this.slotNanos = slotNanos;
  }

  /** Takes the next slot, and returns the packets whose time is up with it. */
  PacketCount add(SlotRecord slot) {
    SlotRecord.Packets packets = slot.packets();
    if (packets.allowedNanos() > 0 && packets.generated() > 0) {
      open.put(slot.slot(), new PacketCount(0, packets.generated()));
    }
    for (SlotRecord.Delay group : packets.delays()) {
      open.computeIfPresent(
          group.born(), (born, count) -> count.plus(new PacketCount(packets.inTime(group), 0)));
    }
    return judgeUpTo(slot.slot() - packets.allowedNanos() / slotNanos);
  }

  /** Returns the packets that came up to this slot, and were not judged before. */
  PacketCount judgeUpTo(long slot) {
    Map<Long, PacketCount> due = open.headMap(slot, true);
    PacketCount judged = due.values().stream().reduce(new PacketCount(0, 0), PacketCount::plus);
    due.clear();
    return judged;
  }
}
