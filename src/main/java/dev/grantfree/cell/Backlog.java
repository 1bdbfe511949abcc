package dev.grantfree.cell;

import dev.grantfree.adapt.controller.Allowance;
import dev.grantfree.adapt.controller.Controller;
import dev.grantfree.adapt.controller.RecoveryPlan;
import dev.grantfree.adapt.trainer.TrainingRequest;
import dev.grantfree.scenario.Overflow;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/**
 * One cell's bounded queue, with the controller that decides about each slot as it leaves. It knows
 * no clock: its scheduler says what time it is. Drops are reported here, where they happen.
 */
final class Backlog {
  private final int capacity;
  private final Overflow overflow;
  private final Controller controller;
  private final long sustainableNanos;
  private final Deque<Waiting> queue = new ArrayDeque<>();

  /** {@code sustainableNanos} is the workers' time that is this cell's, for each slot. */
  Backlog(Setup setup, long sustainableNanos) {
    this.capacity = setup.scenario().receiver().queue();
    this.overflow = setup.scenario().receiver().overflow();
    this.controller = new Controller(setup.catalogue(), setup.costs(), mayDrop());
    this.sustainableNanos = sustainableNanos;
  }

  /** Under backpressure the caller must have waited for room. */
  void admit(Waiting newest) {
    Offer.Lesson lesson = newest.slot().lesson();
    if (lesson != null) {
      lesson
          .trainer()
          .accept(
              new TrainingRequest(
                  newest.slot().catalogue(), controller.favourite(), lesson.observations()));
    }
    if (mayDrop() && queue.size() >= capacity) {
      if (overflow == Overflow.DROP_NEWEST) {
        newest.drop(newest.arrivalNanos());
        return;
      }
      queue.removeFirst().drop(newest.arrivalNanos());
    }
    queue.add(newest);
  }

  /** Sheds the slots at the front whose deadline has come, if the policy allows. */
  void shedExpired(long nowNanos) {
    while (mayDrop() && !isEmpty() && first().slot().deadlineNanos() <= nowNanos) {
      Waiting expired = queue.removeFirst();
      expired.drop(expired.slot().deadlineNanos());
    }
  }

  /** Takes the first slot for a worker that is free at {@code startNanos}; empty if it is shed. */
  Optional<Job> take(long startNanos) {
    Waiting next = queue.removeFirst();
    Offer.Slot slot = next.slot();
    controller.install(slot.catalogue());
    Allowance allowance =
        new Allowance(slot.deadlineNanos() - startNanos, sustainableNanos, queue.size());
    Optional<RecoveryPlan> decision = controller.choose(slot.observation(), allowance);
    if (decision.isEmpty()) {
      next.drop(Math.min(startNanos, slot.deadlineNanos()));
    }
    return decision.map(chosen -> new Job(next, chosen, null));
  }

  Waiting first() {
    return queue.getFirst();
  }

  int size() {
    return queue.size();
  }

  boolean isEmpty() {
    return queue.isEmpty();
  }

  /** Whether a new slot has to wait outside, while {@code depth} slots wait inside. */
  boolean holdsBack(int depth) {
    return !mayDrop() && depth >= capacity;
  }

  private boolean mayDrop() {
    return overflow != Overflow.BACKPRESSURE;
  }
}
