package dev.grantfree.cell.stream;

import static java.util.Objects.requireNonNull;

import dev.grantfree.link.Detectors;
import dev.grantfree.measure.SlotResult;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Schedules in real time. A slot stays in its queue until a worker is free, so that the choice is
 * made with what is truly left of its budget. The cell that has been served least goes first.
 */
final class RealTimeScheduler implements Scheduler {
  /** A batch may use half the time left, as its slots all wait for the last one and costs vary. */
  private static final int BATCH_MARGIN = 2;

  /**
   * The cell's thread leaves recoveries to the workers once it lags by a slot, and by the budget
   * divided by this.
   */
  private static final int BEHIND_PART = 4;

  private final long slotNanos;
  private final boolean mayUseCellThread;
  private final IntFunction<SlotQueue> newQueue;
  private final int workers;
  private final LongSupplier clock;
  private final Consumer<SlotResult> results;
  private final Map<Integer, SlotQueue> queues = new HashMap<>();
  private final Set<SlotQueue> inLine = new HashSet<>();
  private final Queue<SlotQueue> line =
      new PriorityQueue<>(Comparator.comparingLong(SlotQueue::served));
  private final IdentityHashMap<Slot, QueuedSlot> withWorkers = new IdentityHashMap<>();

  /** The queues of a detector with a state that have a slot with a worker, and so must wait. */
  private final Set<SlotQueue> busy = new HashSet<>();

  private final boolean stateful;
  private int waiting;
  private long latestNanos;
  private long cellThreadsSlack;
  private boolean onCellThread;

  /** Under backpressure, the slot that has found its queue full. */
  private @Nullable Slot heldBack;

  RealTimeScheduler(
      ReceiverSetup setup, int cells, LongSupplier clock, Consumer<SlotResult> results) {
    this.newQueue = cell -> new SlotQueue(setup, cells, results);
    this.slotNanos = setup.scenario().slot().toNanos();
    // A user's own detector may hang, and must not take the slot clock with it.
    this.mayUseCellThread =
        cells == 1 && Detectors.ALL.find(setup.scenario().receiver().algorithm()).isPresent();
    this.workers = setup.workers();
    this.stateful = setup.scenario().isStateful();
    this.clock = clock;
    this.results = results;
  }

  @Override
  public boolean hasRoom() {
    return heldBack == null;
  }

  @Override
  public void accept(StationOutput output) {
    if (output instanceof Slot slot) {
      SlotQueue queue = queues.computeIfAbsent(slot.cell(), newQueue::apply);
      heldBack = queue.holdsBack(queue.size()) ? slot : null;
      if (heldBack == null) {
        long now = clock.getAsLong();
        cellThreadsSlack =
            slot.endNanos() + Math.max(slotNanos, slot.budgetNanos() / BEHIND_PART) - now;
        waiting -= queue.size();
        queue.shedExpired(now);
        queue.admit(slot, now, queue.size());
        waiting += queue.size();
        lineUp(queue);
      }
    }
  }

  @Override
  public List<RecoveryTask> nextBatch() {
    List<RecoveryTask> batch = new ArrayList<>();
    int size = chooseThread();
    while (batch.size() < size && !line.isEmpty()) {
      long now = clock.getAsLong();
      QueuedSlot first = line.element().first();
      if (!batch.isEmpty() && !fits(first.slot(), batch, now)) {
        break;
      }
      SlotQueue queue = line.remove();
      inLine.remove(queue);
      waiting--;
      queue
          .take(now)
          .ifPresent(
              plan -> {
                batch.add(new RecoveryTask(first.slot(), plan));
                withWorkers.put(first.slot(), first);
                if (stateful) {
                  busy.add(queue);
                }
                latestNanos = plan.expectedNanos();
                cellThreadsSlack -= onCellThread ? latestNanos : 0;
              });
      lineUp(queue);
      if (heldBack != null) {
        accept(heldBack);
      }
    }
    return batch;
  }

  @Override
  public boolean isBrief(List<RecoveryTask> batch) {
    return onCellThread && batch.get(0).plan().expectedNanos() < 2 * slotNanos;
  }

  /**
   * Returns the most slots for the next batch. While recoveries are shorter than a slot, a lone
   * cell's thread does them itself, and so is woken once a slot. One worker helps it out of a
   * backlog; a second would take the core that the cell's thread needs.
   */
  private int chooseThread() {
    onCellThread = false;
    if (!mayUseCellThread || latestNanos >= slotNanos) {
      return Scheduler.batchSize(waiting, workers);
    }
    boolean hasTime = latestNanos <= cellThreadsSlack;
    if (withWorkers.isEmpty() && (waiting > 1 || !hasTime)) {
      return Scheduler.batchSize(waiting, 1);
    }
    onCellThread = true;
    return hasTime ? 1 : 0;
  }

  @Override
  public void finished(RecoveryTask.Done done) {
    QueuedSlot queued = requireNonNull(withWorkers.remove(done.task().slot()));
    results.accept(queued.recovered(done, done.wallNanos(), done.recoveryNanos()));
    SlotQueue queue = requireNonNull(queues.get(queued.slot().cell()));
    if (busy.remove(queue)) {
      lineUp(queue);
    }
  }

  @Override
  public int parallelism() {
    return workers;
  }

  private void lineUp(SlotQueue queue) {
    if (!queue.isEmpty() && !busy.contains(queue) && inLine.add(queue)) {
      line.add(queue);
    }
  }

  private static boolean fits(Slot another, List<RecoveryTask> batch, long now) {
    long deadline = another.deadlineNanos();
    long cost = batch.get(0).plan().expectedNanos();
    for (RecoveryTask task : batch) {
      deadline = Math.min(deadline, task.slot().deadlineNanos());
      cost += task.plan().expectedNanos();
    }
    return now + BATCH_MARGIN * cost <= deadline;
  }
}
