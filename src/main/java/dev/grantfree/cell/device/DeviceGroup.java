package dev.grantfree.cell.device;

import akka.actor.typed.ActorRef;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.Props;
import akka.actor.typed.javadsl.ActorContext;
import dev.grantfree.cell.device.Device.Wake;
import dev.grantfree.traffic.Traffic;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A base station's dealings with its device actors: who is to wake when, and who has answered. */
public final class DeviceGroup {

  private record Overdue(long slot, Packet packet) {}

  private static final Comparator<Packet> BY_DEVICE =
      (a, b) -> Integer.compare(a.device(), b.device());

  private final List<ActorRef<Wake>> devices;
  private final WakeCalendar calendar;
  private final int[] held;
  private final Deque<Overdue> overdue = new ArrayDeque<>();
  private final List<Packet> sent = new ArrayList<>();
  private long slot;
  private int awaited;
  private int generated;
  private int overflowed;
  private int lostInCrashes;

  /** Spawns the devices on their parent's thread. Each answers once, to book its first wake-up. */
  public DeviceGroup(ActorContext<?> parent, int size, Device.Rules rules, Traffic traffic) {
    Props thread = DispatcherSelector.sameAsParent();
    this.devices =
        IntStream.range(0, size)
            .mapToObj(id -> parent.spawn(Device.create(id, rules), Integer.toString(id), thread))
            .toList();
    this.calendar = new WakeCalendar(size);
    this.held = new int[size];
    wake(Wake.ROLL_CALL, traffic, true);
  }

  /** Wakes those that have booked the slot or have lost a packet; with {@code everyone}, all. */
  public void wake(long newSlot, Traffic traffic, boolean everyone) {
    slot = newSlot;
    Map<Integer, List<Packet>> lost = takeOverdue();
    for (int device = 0; everyone && device < held.length; device++) {
      calendar.book(device, slot);
    }
    lost.forEach(
        (device, packets) -> {
          held[device] += packets.size();
          calendar.book(device, WakeCalendar.NEVER);
          call(device, new Wake(slot, traffic, packets));
        });
    Wake plain = new Wake(slot, traffic, List.of());
    calendar.takeDue(slot, device -> call(device, plain));
  }

  public void answered(Device.Answer answer) {
    awaited--;
    calendar.book(answer.device(), answer.nextWake());
    held[answer.device()] = answer.held();
    generated += answer.generated();
    overflowed += answer.overflowed();
    if (answer.sent() != null) {
      sent.add(answer.sent());
    }
  }

  public void crashed(int device) {
    awaited--;
    calendar.book(device, slot + 1);
    lostInCrashes += held[device];
    held[device] = 0;
  }

  public boolean allAnswered() {
    return awaited == 0;
  }

  /** Ends the slot, once all have answered. */
  public SlotPackets endSlot() {
    sent.sort(BY_DEVICE);
    SlotPackets packets =
        new SlotPackets(new ArrayList<>(sent), generated, overflowed, lostInCrashes);
    sent.clear();
    generated = 0;
    overflowed = 0;
    lostInCrashes = 0;
    return packets;
  }

  /**
   * Hands a lost packet back to its device in {@code atSlot}, which must not fall between calls.
   */
  public void handBack(Packet packet, long atSlot) {
    overdue.add(new Overdue(atSlot, packet));
  }

  /** The next slot in which a device wakes, or {@link Arrivals#NEVER}. */
  public long nextWake() {
    Overdue first = overdue.peek();
    return Math.min(calendar.earliest(), first == null ? WakeCalendar.NEVER : first.slot());
  }

  /** The packets that wait in devices, or are on their way back to them. */
  public long pending() {
    return Arrays.stream(held).asLongStream().sum() + overdue.size();
  }

  private Map<Integer, List<Packet>> takeOverdue() {
    Map<Integer, List<Packet>> lost = new HashMap<>();
    while (!overdue.isEmpty() && overdue.getFirst().slot() <= slot) {
      Packet packet = overdue.removeFirst().packet();
      lost.computeIfAbsent(packet.device(), unused -> new ArrayList<>()).add(packet);
    }
    return lost;
  }

  private void call(int device, Wake wake) {
    awaited++;
    devices.get(device).tell(wake);
  }
}
