package dev.grantfree.cell.device;

import akka.actor.typed.ActorRef;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.Props;
import akka.actor.typed.javadsl.ActorContext;
import dev.grantfree.cell.device.Device.Wake;
import dev.grantfree.core.Rng;
import dev.grantfree.scenario.TrafficClasses;
import dev.grantfree.traffic.Arrivals;
import dev.grantfree.traffic.Traffic;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.jspecify.annotations.Nullable;

/** A base station's device actors: when each is to wake, and which have answered. */
public final class DeviceGroup {
  /** A try's next transmission, and the first slot in which it is no longer sent. */
  private record Repeating(Packet next, long end) {}

  private final List<ActorRef<Wake>> devices;
  private final WakeCalendar calendar;
  private final TrafficClasses classes;
  private final IntUnaryOperator repetitions;
  private final List<List<Packet>> held;

  /**
   * The devices that are in the middle of a try. Their actors need not wake for its repetitions.
   */
  private final Map<Integer, Repeating> repeating = new HashMap<>();

  private final long[] nextArrival;
  private final long period;
  private final long seed;
  // The lost packets that are on their way back, by the slot in which they arrive.
  private final NavigableMap<Long, List<Packet>> overdue = new TreeMap<>();
  private final BitSet senders = new BitSet();
  private final @Nullable Packet[] sent;
  private long slot;
  private double sendChance;
  private int awaited;
  private int[] generated;
  private final List<Packet> overflowed = new ArrayList<>();
  private final List<Packet> lostInCrashes = new ArrayList<>();

  /**
   * Spawns the devices on their parent's thread. Each answers once, to book its first wake-up. They
   * send only in slots that are a multiple of {@code period}. Each class has its {@code rules}.
   */
  public DeviceGroup(
      ActorContext<?> parent,
      TrafficClasses classes,
      List<Device.Common> rules,
      long period,
      IntUnaryOperator repetitions,
      Traffic traffic) {
    int size = classes.all().get(classes.all().size() - 1).end();
    this.classes = classes;
    this.repetitions = repetitions;
    this.generated = new int[rules.size()];
    Props thread = DispatcherSelector.sameAsParent();
    this.devices =
        IntStream.range(0, size)
            .mapToObj(
                id ->
                    parent.spawn(
                        Device.create(id, rules.get(classes.indexOf(id))),
                        Integer.toString(id),
                        thread))
            .toList();
    this.calendar = new WakeCalendar(size);
    this.held = new ArrayList<>(Collections.nCopies(size, List.of()));
    this.sent = new Packet[size];
    this.nextArrival = new long[size];
    this.period = period;
    this.seed = rules.get(0).seed();
    wake(Wake.ROLL_CALL, traffic, true, 1);
  }

  /**
   * Wakes those that have booked the slot or have lost a packet; with {@code everyone}, all. Each
   * may send with {@code chance}. One that is barred and has no new packet sleeps on, so that a
   * large backlog costs no messages.
   */
  public void wake(long newSlot, Traffic traffic, boolean everyone, double chance) {
    slot = newSlot;
    sendChance = chance;
    repeating.values().removeIf(one -> one.end() <= slot);
    repeating.replaceAll(
        (device, one) -> {
          send(one.next());
          return new Repeating(one.next().repeated(), one.end());
        });
    Map<Integer, List<Packet>> lost = takeOverdue();
    for (int device = 0; everyone && device < sent.length; device++) {
      calendar.book(device, slot);
    }
    lost.forEach(
        (device, packets) -> {
          held.set(device, ListUtils.union(held.get(device), packets));
          calendar.book(device, WakeCalendar.NEVER);
          call(device, new Wake(slot, traffic, packets, maySend(device)));
        });
    Wake admitted = new Wake(slot, traffic, List.of(), true);
    Wake barred = new Wake(slot, traffic, List.of(), false);
    calendar.takeDue(
        slot,
        device -> {
          if (maySend(device)) {
            call(device, admitted);
          } else if (everyone || nextArrival[device] <= slot) {
            call(device, barred);
          } else {
            book(device, slot + 1);
          }
        });
  }

  public void answered(Device.Answer answer) {
    awaited--;
    nextArrival[answer.device()] = answer.nextArrival();
    book(answer.device(), answer.nextWake());
    held.set(answer.device(), answer.held());
    generated[classes.indexOf(answer.device())] += answer.generated();
    if (!answer.overflowed().isEmpty()) {
      overflowed.addAll(answer.overflowed());
    }
    if (answer.sent() != null) {
      send(answer.sent());
      int count = repetitions.applyAsInt(answer.device());
      if (count > 1) {
        repeating.put(answer.device(), new Repeating(answer.sent().repeated(), slot + count));
      }
    }
  }

  /**
   * The acknowledgement of the try that began in {@code firstSlot} reaches its device in {@code
   * atSlot}.
   */
  public void acknowledge(int device, long firstSlot, long atSlot) {
    repeating.computeIfPresent(
        device,
        (own, one) ->
            one.end() == firstSlot + repetitions.applyAsInt(device)
                ? new Repeating(one.next(), Math.min(one.end(), atSlot))
                : one);
  }

  private void send(Packet packet) {
    senders.set(packet.device());
    sent[packet.device()] = packet;
  }

  public void crashed(int device) {
    awaited--;
    nextArrival[device] = slot + 1;
    calendar.book(device, slot + 1);
    lostInCrashes.addAll(held.set(device, List.of()));
  }

  public boolean allAnswered() {
    return awaited == 0;
  }

  /** Ends the slot, once all have answered. */
  public SlotPackets endSlot() {
    List<Packet> inOrder = new ArrayList<>(senders.cardinality());
    for (int device = senders.nextSetBit(0); device >= 0; device = senders.nextSetBit(device + 1)) {
      inOrder.add(Objects.requireNonNull(sent[device]));
      sent[device] = null;
    }
    SlotPackets packets =
        new SlotPackets(inOrder, generated, List.copyOf(overflowed), List.copyOf(lostInCrashes));
    senders.clear();
    generated = new int[generated.length];
    overflowed.clear();
    lostInCrashes.clear();
    return packets;
  }

  /** Hands a lost packet back to its device in {@code atSlot}. */
  public void handBack(Packet packet, long atSlot) {
    overdue.computeIfAbsent(atSlot, unused -> new ArrayList<>()).add(packet);
  }

  /** The next slot in which a device wakes, or {@link Arrivals#NEVER}. */
  public long nextWake() {
    if (!repeating.isEmpty()) {
      return slot + 1;
    }
    return Math.min(
        calendar.earliest(), overdue.isEmpty() ? WakeCalendar.NEVER : overdue.firstKey());
  }

  /** The packets that wait in devices, or are on their way back to them. */
  public Stream<Packet> pending() {
    return Stream.concat(
        held.stream().flatMap(List::stream),
        overdue.values().stream()
            .flatMap(List::stream)
            .map(packet -> packet.retriedAt(Arrivals.NEVER)));
  }

  private Map<Integer, List<Packet>> takeOverdue() {
    Map<Integer, List<Packet>> lost = new HashMap<>();
    while (!overdue.isEmpty() && overdue.firstKey() <= slot) {
      for (Packet packet : overdue.pollFirstEntry().getValue()) {
        lost.computeIfAbsent(packet.device(), unused -> new ArrayList<>()).add(packet);
      }
    }
    return lost;
  }

  /**
   * Books a wake-up for the first opportunity from {@code from} on, or for an earlier new packet.
   */
  private void book(int device, long from) {
    long opportunity = from == WakeCalendar.NEVER ? from : from + Math.floorMod(-from, period);
    calendar.book(device, Math.min(nextArrival[device], opportunity));
  }

  private boolean maySend(int device) {
    return slot % period == 0
        && (repeating.isEmpty() || !repeating.containsKey(device))
        && (sendChance >= 1 || Rng.of(seed, "barring", device, slot).nextDouble() < sendChance);
  }

  private void call(int device, Wake wake) {
    awaited++;
    devices.get(device).tell(wake);
  }
}
