package dev.grantfree.cell.station;

import dev.grantfree.cell.device.Packet;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.scenario.TrafficClass;
import java.util.Arrays;

/**
 * The time since each device's newest delivered packet came. A device counts from the end of the
 * slot in which its first packet got through.
 */
final class AgeOfInformation {
  private static final long NONE = -1;

  private final int firstDevice;
  private final double slotMillis;
  private final long[] newest;
  private int counted;

  // The sum of the counted devices' ages at the start of nextSlot, and the area under it since the
  // last take, in slots.
  private double ages;
  private double area;
  private double deviceSlots;
  private long nextSlot;

  AgeOfInformation(TrafficClass devices, long slotNanos) {
    this.firstDevice = devices.first();
    this.slotMillis = slotNanos / 1e6;
    this.newest = new long[devices.devices()];
    Arrays.fill(newest, NONE);
  }

  /** Lets time pass until the end of {@code slot}. */
  void advanceThrough(long slot) {
    double span = (double) (slot + 1 - nextSlot);
    area += span * (ages + counted * span / 2);
    deviceSlots += counted * span;
    ages += counted * span;
    nextSlot = slot + 1;
  }

  /**
   * Takes a packet of the present slot, which is delivered so many nanoseconds after that slot's
   * start.
   */
  void delivered(Packet packet, long nanos) {
    long before = newest[packet.device() - firstDevice];
    if (before == NONE) {
      counted++;
      ages += (double) (nextSlot - packet.born());
    } else if (packet.born() > before) {
      double drop = (double) (packet.born() - before);
      ages -= drop;
      // The age falls only at the delivery, which may come long after the slot's end.
      area += drop * Math.max(0, nanos / 1e6 / slotMillis - 1);
    }
    newest[packet.device() - firstDevice] = Math.max(before, packet.born());
  }

  /** What has been added since the last call. */
  SlotRecord.Age take() {
    SlotRecord.Age taken = new SlotRecord.Age(area * slotMillis, deviceSlots);
    area = 0;
    deviceSlots = 0;
    return taken;
  }
}
