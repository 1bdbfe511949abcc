package dev.grantfree.cell.device;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.ExtensibleBehavior;
import akka.actor.typed.PreRestart;
import akka.actor.typed.Signal;
import akka.actor.typed.SupervisorStrategy;
import akka.actor.typed.TypedActorContext;
import akka.actor.typed.javadsl.Behaviors;
import dev.grantfree.core.Rng;
import dev.grantfree.traffic.Arrivals;
import dev.grantfree.traffic.Traffic;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/** One IoT device. It sleeps until the slot that it has booked, and sends at most once a slot. */
public final class Device extends ExtensibleBehavior<Device.Wake> {
  /**
   * A device's whole protocol. It is answered by exactly one {@link Answer} or {@link Crashed}.
   *
   * <p>A delivered packet needs no message: its device forgot it on sending. A lost one is handed
   * back when its acknowledgement is overdue.
   *
   * @param slot the slot that begins, or {@link #ROLL_CALL}
   * @param traffic if this is a new object, the device draws its arrivals anew
   * @param maySend false between opportunities, and while the device is barred
   */
  record Wake(long slot, Traffic traffic, List<Packet> lost, boolean maySend) {
    /** Before the first slot, only to book the first wake-up. */
    static final long ROLL_CALL = -1;
  }

  /**
   * What a device did in a slot.
   *
   * @param nextWake the next slot in which it has a new packet, or one to send
   * @param generated how many new packets it had, of which {@code overflowed} found its queue full
   * @param held the packets that it still has
   */
  public record Answer(
      int device,
      @Nullable Packet sent,
      long nextWake,
      long nextArrival,
      int generated,
      List<Packet> overflowed,
      List<Packet> held) {}

  /** In place of an answer: the device has lost all its packets. */
  public record Crashed(int device) {}

  /** What the devices of one class have in common; {@code backoff} draws a number of slots. */
  public record Common(
      ActorRef<Answer> answers,
      ActorRef<Crashed> crashes,
      long seed,
      ToLongFunction<Rng> backoff,
      int queueLimit) {}

  private static final SupervisorStrategy RESTART =
      SupervisorStrategy.restart().withLogLevel(Level.INFO);

  private final int id;
  private final Common rules;
  // A device's state has left the CPU cache by the time it wakes, so each object costs a memory
  // fetch. Most packets are sent at once, so the queue is created only when needed.
  private @Nullable PriorityQueue<Packet> queue;
  private @Nullable Traffic traffic;
  private Arrivals arrivals = Arrivals.NONE;
  private long nextArrival = Arrivals.NEVER;

  private Device(int id, Common rules) {
    this.id = id;
    this.rules = rules;
  }

  /** A device that crashes starts again with an empty queue, like a real one. */
  static Behavior<Wake> create(int id, Common rules) {
    Behavior<Wake> fresh = Behaviors.setup(context -> new Device(id, rules));
    return Behaviors.supervise(fresh).onFailure(RuntimeException.class, RESTART);
  }

  @Override
  public Behavior<Wake> receive(TypedActorContext<Wake> context, Wake wake) {
    long slot = wake.slot();
    follow(wake.traffic(), Math.max(slot, 0));
    if (!wake.lost().isEmpty()) {
      backOff(wake.lost(), slot);
    }
    int generated = 0;
    List<Packet> overflowed = List.of();
    Packet sent = null;
    for (; nextArrival <= slot; nextArrival = arrivals.next()) {
      Packet packet = Packet.of(id, nextArrival);
      generated++;
      if (held() + (sent == null ? 0 : 1) >= rules.queueLimit()) {
        overflowed = overflowed.isEmpty() ? new ArrayList<>() : overflowed;
        overflowed.add(packet);
      } else if (wake.maySend() && sent == null && queue == null) {
        sent = packet;
      } else {
        hold(packet);
      }
    }
    if (sent == null && wake.maySend() && firstDue() <= slot) {
      sent = takeFirst();
    }
    long nextWake = Math.max(slot + 1, Math.min(nextArrival, firstDue()));
    rules
        .answers()
        .tell(
            new Answer(
                id,
                sent,
                nextWake,
                nextArrival,
                generated,
                overflowed,
                queue == null ? List.of() : List.copyOf(queue)));
    return Behaviors.same();
  }

  @Override
  public Behavior<Wake> receiveSignal(TypedActorContext<Wake> context, Signal signal) {
    if (signal instanceof PreRestart) {
      rules.crashes().tell(new Crashed(id));
    }
    return Behaviors.same();
  }

  @SuppressWarnings("ReferenceEquality") // A change is a new object; comparing logs would be slow.
  private void follow(Traffic current, long fromSlot) {
    if (current != traffic) {
      traffic = current;
      arrivals = current.arrivals(id, fromSlot);
      nextArrival = arrivals.next();
    }
  }

  private void backOff(List<Packet> lost, long slot) {
    Rng rng = Rng.of(rules.seed(), "back-off", id, slot);
    for (Packet packet : lost) {
      hold(packet.retriedAt(slot + rules.backoff().applyAsLong(rng)));
    }
  }

  private void hold(Packet packet) {
    if (queue == null) {
      queue = new PriorityQueue<>(1);
    }
    queue.add(packet);
  }

  private Packet takeFirst() {
    PriorityQueue<Packet> packets = Objects.requireNonNull(queue);
    queue = packets.size() == 1 ? null : packets;
    return packets.remove();
  }

  private int held() {
    return queue == null ? 0 : queue.size();
  }

  private long firstDue() {
    return queue == null ? Arrivals.NEVER : queue.element().due();
  }
}
