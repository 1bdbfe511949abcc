package dev.grantfree.cell.stream;

import dev.grantfree.adapt.controller.CostModel;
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
 * <p>It stands still from the start of a recovery until a real worker has done it, as the next
 * choice depends on what that cost. To keep the other real workers busy, later slots are recovered
 * ahead with the plan in use. Such a result counts only if the controller then makes that plan.
 */
final class VirtualQueue {
  /** The slots in a row that must get one plan before it is worth guessing. */
  private static final int STEADY = 4;

  private record InService(QueuedSlot queued, long startNanos) {}

  private final SlotQueue queue;
  private final CostModel costs;
  private final Consumer<RecoveryTask> realWorkers;
  private final Consumer<SlotResult> results;
  private final Queue<Long> workersFreeAt;
  private final Deque<StationOutput> unread = new ArrayDeque<>();
  private final Map<Long, RecoveryTask> started = new HashMap<>();
  private final Map<Long, RecoveryTask.Done> finished = new HashMap<>();

  /** When slots will leave the queue whose fate had to be told ahead of their time. */
  private final Deque<Long> promisedStarts = new ArrayDeque<>();

  private @Nullable InService inService;
  private @Nullable RecoveryTask latest;
  private int steadyFor;
  private long now;

  VirtualQueue(
      ReceiverSetup setup, Consumer<RecoveryTask> realWorkers, Consumer<SlotResult> results) {
    int workers = setup.scenario().receiver().cost().workers();
    this.queue = new SlotQueue(setup, 1, this::report);
    this.costs = setup.costs();
    this.realWorkers = realWorkers;
    this.results = results;
    this.workersFreeAt = new PriorityQueue<>(Collections.nCopies(workers, 0L));
  }

  void accept(StationOutput output) {
    unread.add(output);
    if (steadyFor >= STEADY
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

  /** How much of the station's output lies ahead of the simulation. */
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

  /** Moves time towards the moment at which {@code next} enters the queue, or lets it in. */
  private void read(StationOutput next) {
    if (next.endNanos() > now) {
      now = next.endNanos();
    } else if (next instanceof Slot && queue.holdsBack(depth())) {
      now = promisedStarts.isEmpty() ? workersFreeAt.element() : promisedStarts.getFirst();
    } else if (unread.removeFirst() instanceof Slot slot) {
      queue.admit(slot, now, depth());
    }
  }

  /**
   * A slot whose deadline has come is decided before a worker reaches it, as its cell waits for
   * that. Under backpressure it keeps its place until its start.
   */
  private boolean firstIsDue() {
    return !queue.isEmpty() && Math.min(firstStart(), queue.first().slot().deadlineNanos()) <= now;
  }

  private long firstStart() {
    return Math.max(workersFreeAt.element(), queue.first().arrivalNanos());
  }

  private void serveFirst() {
    InService next = new InService(queue.first(), firstStart());
    queue
        .take(next.startNanos())
        .ifPresent(
            plan -> {
              RecoveryTask task = new RecoveryTask(next.queued().slot(), plan);
              steadyFor = task.hasPlanOf(latest) ? Math.min(steadyFor + 1, STEADY) : 0;
              latest = task;
              inService = next;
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
    workersFreeAt.remove();
    workersFreeAt.add(served.startNanos() + nanos);
    promisedStarts.add(served.startNanos());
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
    while (!promisedStarts.isEmpty() && promisedStarts.getFirst() <= now) {
      promisedStarts.removeFirst();
    }
    return queue.size() + promisedStarts.size();
  }
}
