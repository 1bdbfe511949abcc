package dev.grantfree.cell.station;

import dev.grantfree.cell.context.RunContext;
import dev.grantfree.cell.device.Packet;
import dev.grantfree.measure.PacketFate;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.scenario.TrafficClass;
import dev.grantfree.scenario.TrafficClasses;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Counts what happens to one cell's packets in each slot, by class, and lists them if the run asks
 * for that.
 */
final class PacketCounter {
  private final TrafficClasses classes;
  private final long slotNanos;
  private final long allowedNanos;
  private final boolean lists;
  private final List<OfClass> counts;
  private final List<PacketFate> fates = new ArrayList<>();
  private long slot;

  PacketCounter(RunContext run) {
    this.classes = run.scenario().classes();
    this.slotNanos = run.slotNanos();
    this.allowedNanos = nanos(run.scenario().expect().deliveryTime());
    this.lists = run.listsPackets();
    this.counts = classes.all().stream().map(OfClass::new).toList();
  }

  void start(long newSlot) {
    slot = newSlot;
    counts.forEach(own -> own.age.advanceThrough(slot));
  }

  /** The packet was delivered {@code nanos} after the start of the present slot. */
  void delivered(Packet packet, long nanos, int transmissions) {
    long delay = (slot - packet.born()) * slotNanos + nanos;
    OfClass own = counts.get(classes.indexOf(packet.device()));
    own.age.delivered(packet, nanos);
    own.add(packet, delay, transmissions);
    list(packet, PacketFate.Kind.DELIVERED, transmissions, delay);
  }

  void abandoned(Packet packet, int transmissions) {
    counts.get(classes.indexOf(packet.device())).abandoned++;
    list(packet, PacketFate.Kind.ABANDONED, transmissions, 0);
  }

  /** Takes a packet that is left at the run's end, and returns its class's name. */
  String pending(Packet packet, int transmissions) {
    list(packet, PacketFate.Kind.PENDING, transmissions, 0);
    return classes.of(packet.device()).name();
  }

  /** Ends the slot, in which each class had so many new packets. */
  SlotRecord.Packets end(int[] generated) {
    if (!classes.named()) {
      return counts.get(0).take(generated[0]);
    }
    Map<String, SlotRecord.Packets> byClass = new LinkedHashMap<>();
    for (int i = 0; i < generated.length; i++) {
      byClass.put(classes.all().get(i).name(), counts.get(i).take(generated[i]));
    }
    Collection<SlotRecord.Packets> all = byClass.values();
    return new SlotRecord.Packets(
        Arrays.stream(generated).sum(),
        all.stream().mapToInt(SlotRecord.Packets::delivered).sum(),
        all.stream().mapToInt(SlotRecord.Packets::abandoned).sum(),
        all.stream().flatMap(own -> own.delays().stream()).toList(),
        allowedNanos,
        new SlotRecord.Age(
            all.stream().mapToDouble(own -> own.age().millis()).sum(),
            all.stream().mapToDouble(own -> own.age().deviceSlots()).sum()),
        byClass);
  }

  /** The packets listed since the last call. */
  List<PacketFate> takeFates() {
    List<PacketFate> taken = List.copyOf(fates);
    fates.clear();
    return taken;
  }

  private void list(Packet packet, PacketFate.Kind kind, int transmissions, long delay) {
    if (lists) {
      fates.add(new PacketFate(packet.device(), packet.born(), kind, transmissions, delay));
    }
  }

  private static long nanos(Optional<Duration> time) {
    return time.map(Duration::toNanos).orElse(0L);
  }

  private final class OfClass {
    final AgeOfInformation age;
    private final long deadlineNanos;
    private final List<SlotRecord.Delay> delays = new ArrayList<>();
    int abandoned;

    // Most packets get through at once and with one delay, and are counted together.
    private int atOnce;
    private long commonDelay;
    private int commonTransmissions;

    OfClass(TrafficClass devices) {
      this.age = new AgeOfInformation(devices, slotNanos);
      this.deadlineNanos = nanos(devices.deadline());
    }

    void add(Packet packet, long delay, int transmissions) {
      if (packet.born() == slot && (atOnce == 0 || delay == commonDelay)) {
        commonDelay = delay;
        commonTransmissions = transmissions;
        atOnce++;
      } else {
        delays.add(new SlotRecord.Delay(delay, packet.born(), packet.retries(), transmissions, 1));
      }
    }

    SlotRecord.Packets take(int generated) {
      int delivered = delays.size() + atOnce;
      if (atOnce > 0) {
        delays.add(new SlotRecord.Delay(commonDelay, slot, 0, commonTransmissions, atOnce));
      }
      SlotRecord.Packets packets =
          new SlotRecord.Packets(
              generated,
              delivered,
              abandoned,
              List.copyOf(delays),
              deadlineNanos,
              age.take(),
              Map.of());
      delays.clear();
      abandoned = 0;
      atOnce = 0;
      return packets;
    }
  }
}
