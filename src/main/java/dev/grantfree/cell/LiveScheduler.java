package dev.grantfree.cell;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.LongSupplier;

/**
 * Real time. A slot stays in its queue until a worker is free, so that the choice is made with what
 * is truly left of its budget. The cell that has been served least goes first.
 */
final class LiveScheduler implements Scheduler {
  /** A batch is done when its last slot is, and costs vary: it may use half the time left. */
  private static final int BATCH_MARGIN = 2;

  private static final class Lane {
    final Backlog backlog;
    long served;
    boolean inLine;

    Lane(Backlog backlog) {
      this.backlog = backlog;
    }
  }

  private final Setup setup;
  private final LongSupplier clock;
  private final long sustainableNanos;
  private final Map<Integer, Lane> lanes = new HashMap<>();
  private final Queue<Lane> line =
      new PriorityQueue<>(Comparator.comparingLong(lane -> lane.served));
  private int waiting;

  LiveScheduler(Setup setup, int cells, LongSupplier clock) {
    this.setup = setup;
    this.clock = clock;
    this.sustainableNanos = setup.scenario().sustainableNanos(cells);
  }

  @Override
  public void accept(Offer offer) {
    if (offer instanceof Offer.Slot slot) {
      Lane lane =
          lanes.computeIfAbsent(
              slot.cell(), unused -> new Lane(new Backlog(setup, sustainableNanos)));
      long now = clock.getAsLong();
      waiting -= lane.backlog.size();
      lane.backlog.shedExpired(now);
      lane.backlog.admit(new Waiting(slot, now, lane.backlog.size()));
      waiting += lane.backlog.size();
      lineUp(lane);
    }
  }

  @Override
  public List<Job> nextBatch() {
    List<Job> batch = new ArrayList<>();
    int size = Scheduler.batchSize(waiting, setup.workers());
    while (batch.size() < size && !line.isEmpty()) {
      long now = clock.getAsLong();
      if (!batch.isEmpty() && !fits(line.element().backlog.first(), batch, now)) {
        break;
      }
      Lane lane = line.remove();
      lane.inLine = false;
      waiting--;
      lane.backlog
          .take(now)
          .ifPresent(
              job -> {
                batch.add(job);
                lane.served++;
              });
      lineUp(lane);
    }
    return batch;
  }

  @Override
  public int parallelism() {
    return setup.workers();
  }

  private void lineUp(Lane lane) {
    if (!lane.inLine && !lane.backlog.isEmpty()) {
      lane.inLine = true;
      line.add(lane);
    }
  }

  private static boolean fits(Waiting another, List<Job> batch, long now) {
    long deadline = another.slot().deadlineNanos();
    long cost = batch.get(0).decision().expectedNanos();
    for (Job job : batch) {
      deadline = Math.min(deadline, job.slot().deadlineNanos());
      cost += job.decision().expectedNanos();
    }
    return now + BATCH_MARGIN * cost <= deadline;
  }
}
