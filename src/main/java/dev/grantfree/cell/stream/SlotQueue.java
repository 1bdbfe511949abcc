package dev.grantfree.cell.stream;

import dev.grantfree.adapt.controller.AvailableTime;
import dev.grantfree.adapt.controller.Controller;
import dev.grantfree.adapt.controller.RecoveryPlan;
import dev.grantfree.measure.SlotResult;
import dev.grantfree.scenario.Overflow;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * One cell's bounded queue, with the controller that decides about each slot as it leaves. It knows
 * no clock: its scheduler says what time it is.
 */
final class SlotQueue {
  private final int capacity;
  private final Overflow overflow;
  private final Controller controller;
  private final long sustainableNanos;
  private final Consumer<SlotResult> drops;
  private final Deque<QueuedSlot> queue = new ArrayDeque<>();
  private long served;

  /** The cell is one of {@code cells} that share their workers. */
  SlotQueue(ReceiverSetup setup, int cells, Consumer<SlotResult> drops) {
    this.capacity = setup.scenario().receiver().queue();
    this.overflow = setup.scenario().receiver().overflow();
    this.controller = new Controller(setup.catalogue(), setup.costs(), mayDrop());
    this.sustainableNanos = setup.pacing().sustainableNanos(cells);
    this.drops = drops;
  }

  /** Under backpressure the caller must have waited for room. */
  void admit(Slot slot, long nowNanos, int depth) {
    queue.add(new QueuedSlot(slot, nowNanos, depth, controller.usualEntry()));
    if (mayDrop() && queue.size() > capacity) {
      QueuedSlot lost = overflow == Overflow.DROP_NEWEST ? queue.removeLast() : queue.removeFirst();
      drops.accept(lost.dropped(nowNanos));
    }
  }

  /** Sheds the slots at the front whose deadline has come, if the policy allows. */
  void shedExpired(long nowNanos) {
    while (mayDrop() && !isEmpty() && first().slot().deadlineNanos() <= nowNanos) {
      QueuedSlot expired = queue.removeFirst();
      drops.accept(expired.dropped(expired.slot().deadlineNanos()));
    }
  }

  /** Takes the first slot for a worker that is free at {@code startNanos}; empty if it is shed. */
  Optional<RecoveryPlan> take(long startNanos) {
    QueuedSlot next = queue.removeFirst();
    Slot slot = next.slot();
    controller.install(slot.catalogue());
    AvailableTime allowance =
        new AvailableTime(slot.deadlineNanos() - startNanos, sustainableNanos, queue.size());
    Optional<RecoveryPlan> plan = controller.choose(slot.observation(), allowance);
    if (plan.isPresent()) {
      served++;
    } else {
      drops.accept(next.dropped(Math.min(startNanos, slot.deadlineNanos())));
    }
    return plan;
  }

  QueuedSlot first() {
    return queue.getFirst();
  }

  int size() {
    return queue.size();
  }

  boolean isEmpty() {
    return queue.isEmpty();
  }

  /** The slots that have gone to a worker. */
  long served() {
    return served;
  }

  /** Whether a new slot has to wait outside, while {@code depth} slots wait inside. */
  boolean holdsBack(int depth) {
    return !mayDrop() && depth >= capacity;
  }

  private boolean mayDrop() {
    return overflow != Overflow.BACKPRESSURE;
  }
}
