package dev.grantfree.cell;

import dev.grantfree.adapt.controller.CostModel;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Consumer;

/**
 * One cell's queue and workers on the virtual clock: a small discrete-event simulation, in which a
 * recovery takes the time that the cost model gives. It depends on nothing but the cell's slots.
 */
final class ModelledLane {
  private final Backlog backlog;
  private final CostModel costs;
  private final Consumer<Job> started;
  private final Queue<Long> workersFreeAt;

  /** When slots will leave the queue whose fate had to be told ahead of their time. */
  private final Deque<Long> promisedStarts = new ArrayDeque<>();

  private long lastArrival;

  ModelledLane(Setup setup, Consumer<Job> started) {
    int workers = setup.scenario().receiver().cost().workers();
    this.backlog = new Backlog(setup, setup.scenario().sustainableNanos(1));
    this.costs = setup.costs();
    this.started = started;
    this.workersFreeAt = new PriorityQueue<>(Collections.nCopies(workers, 0L));
  }

  void admit(Offer.Slot slot) {
    long arrival = Math.max(slot.endNanos(), lastArrival);
    advanceTo(arrival);
    while (backlog.holdsBack(depth())) {
      arrival = promisedStarts.isEmpty() ? workersFreeAt.element() : promisedStarts.getFirst();
      advanceTo(arrival);
    }
    lastArrival = arrival;
    backlog.admit(new Waiting(slot, arrival, depth()));
    advanceTo(arrival);
  }

  /**
   * Starts or sheds every slot that a worker reaches by {@code now}. One whose deadline has come is
   * decided too, as its cell waits for that; under backpressure it keeps its place until its start.
   */
  void advanceTo(long now) {
    while (!backlog.isEmpty()) {
      long start = Math.max(workersFreeAt.element(), backlog.first().arrivalNanos());
      if (start > now && backlog.first().slot().deadlineNanos() > now) {
        break;
      }
      backlog.take(start).ifPresent(job -> serve(job, start));
    }
    while (!promisedStarts.isEmpty() && promisedStarts.getFirst() <= now) {
      promisedStarts.removeFirst();
    }
  }

  private void serve(Job job, long start) {
    long service = costs.serviceNanos(job.decision().entry(), job.slot().truth().size());
    workersFreeAt.remove();
    workersFreeAt.add(start + service);
    promisedStarts.add(start);
    started.accept(
        new Job(job.waiting(), job.decision(), job.waiting().timing(start + service, service)));
  }

  private int depth() {
    return backlog.size() + promisedStarts.size();
  }
}
