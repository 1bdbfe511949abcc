package dev.grantfree.cell.stream;

import dev.grantfree.adapt.controller.CostModel;
import dev.grantfree.adapt.controller.RecoveryPlan;
import dev.grantfree.measure.Outcome;
import dev.grantfree.measure.SlotResult;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One cell's queue and workers on the virtual clock: a small discrete-event simulation, which
 * depends on nothing but the cell's slots.
 *
 * <p>The simulation pauses at each recovery until a real worker has done it, as the next choice
 * depends on that recovery's cost. To keep the other real workers busy, later slots are recovered
 * ahead with the plan in use. Such a result counts only if the controller then makes that plan.
 *
 * <p>A slot's deadline is not known that far ahead. So each slot is first recovered with none, and
 * again with its own if that took too long.
 */
final class VirtualQueue {
  /** Later slots are recovered ahead once this many slots in a row got the same plan. */
  private static final int STEADY = 4;

  private record InService(QueuedSlot queued, long startNanos, RecoveryPlan plan) {}

  private final SlotQueue queue;
  private final boolean mayRecoverAhead;
  private final CostModel costs;
  private final Consumer<RecoveryTask> realWorkers;
  private final Consumer<SlotResult> results;
  private final Queue<Long> workersFreeAt;
  private final Deque<StationOutput> unread = new ArrayDeque<>();
  private final Map<Long, RecoveryTask> started = new HashMap<>();
  private final Map<Long, RecoveryTask.Done> finished = new HashMap<>();

  /** Departure times from the queue of slots whose outcome is already decided. */
  private final Deque<Long> decidedDepartures = new ArrayDeque<>();

  private @Nullable InService inService;
  private @Nullable RecoveryTask latest;
  private int steadyFor;
  private long now;

  VirtualQueue(
      ReceiverSetup setup, Consumer<RecoveryTask> realWorkers, Consumer<SlotResult> results) {
    int workers = setup.scenario().receiver().cost().workers();
    this.queue = new SlotQueue(setup, 1, this::report);
    this.mayRecoverAhead = !setup.scenario().isStateful();
    this.costs = setup.costs();
    this.realWorkers = realWorkers;
    this.results = results;
    this.workersFreeAt = new PriorityQueue<>(Collections.nCopies(workers, 0L));
  }

  void accept(StationOutput output) {
    unread.add(output);
    if (mayRecoverAhead
        && steadyFor >= STEADY
        && latest != null
        && output instanceof Slot slot
        && slot.catalogue().equals(latest.slot().catalogue())) {
      recover(new RecoveryTask(slot, latest.plan()));
    }
    advance();
  }

  void finished(RecoveryTask.Done done) {
    long slot = done.task().slot().index();
    if (done.task().hasPlanOf(started.get(slot))) {
      finished.put(slot, done);
      advance();
    }
  }

  /** How many of the station's outputs the simulation has not reached yet. */
  int unread() {
    return unread.size();
  }

  private void advance() {
    while (inService == null || charge(inService)) {
      if (firstIsDue()) {
        serveFirst();
      } else if (unread.isEmpty()) {
        return;
      } else {
        read(unread.getFirst());
      }
    }
  }

  /** Advances time to the moment at which {@code next} can enter the queue, or admits it. */
  private void read(StationOutput next) {
    if (next.endNanos() > now) {
      now = next.endNanos();
    } else if (next instanceof Slot && queue.holdsBack(depth())) {
      now = decidedDepartures.isEmpty() ? workersFreeAt.element() : decidedDepartures.getFirst();
    } else if (unread.removeFirst() instanceof Slot slot) {
      queue.admit(slot, now, depth());
    }
  }

  /**
   * Whether to decide the first slot now. At its deadline it is decided even before a worker is
   * free, as its cell waits for the outcome. Under backpressure it still holds its place in the
   * queue until its start.
   */
  private boolean firstIsDue() {
    return !queue.isEmpty() && Math.min(firstStart(), queue.first().slot().deadlineNanos()) <= now;
  }

  private long firstStart() {
    return Math.max(workersFreeAt.element(), queue.first().arrivalNanos());
  }

  private void serveFirst() {
    QueuedSlot first = queue.first();
    long start = firstStart();
    queue
        .take(start)
        .ifPresent(
            plan -> {
              RecoveryTask task = new RecoveryTask(first.slot(), plan.withoutDeadline());
              steadyFor = task.hasPlanOf(latest) ? Math.min(steadyFor + 1, STEADY) : 0;
              latest = task;
              inService = new InService(first, start, plan);
              recover(task);
            });
  }

  private void recover(RecoveryTask task) {
    if (!task.hasPlanOf(started.put(task.slot().index(), task))) {
      finished.remove(task.slot().index());
      realWorkers.accept(task);
    }
  }

  /** Ends the slot in service, unless its recovery is still with a real worker. */
  private boolean charge(InService served) {
    RecoveryTask.Done done = finished.get(served.queued().slot().index());
    if (done == null) {
      return false;
    }
    long nanos = costs.chargedNanos(done.task().plan(), done.work());
    RecoveryTask inTime = new RecoveryTask(served.queued().slot(), served.plan());
    if (served.startNanos() + nanos > inTime.slot().deadlineNanos()
        && !inTime.hasPlanOf(done.task())) {
      recover(inTime);
      return false;
    }
    workersFreeAt.remove();
    workersFreeAt.add(served.startNanos() + nanos);
    decidedDepartures.add(served.startNanos());
    inService = null;
    report(served.queued().recovered(done, served.startNanos() + nanos, nanos));
    return true;
  }

  private void report(SlotResult result) {
    started.remove(result.slot());
    finished.remove(result.slot());
    if (result.outcome() == Outcome.DROPPED) {
      steadyFor = 0;
    }
    results.accept(result);
  }

  private int depth() {
    while (!decidedDepartures.isEmpty() && decidedDepartures.getFirst() <= now) {
      decidedDepartures.removeFirst();
    }
    return queue.size() + decidedDepartures.size();
  }
}
