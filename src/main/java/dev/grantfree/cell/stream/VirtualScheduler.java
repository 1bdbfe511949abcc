package dev.grantfree.cell.stream;

import dev.grantfree.link.SlotEvaluator;
import dev.grantfree.measure.SlotResult;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Schedules on the virtual clock. Each cell's {@link VirtualQueue} settles every slot's choice and
 * timing; the real workers do the arithmetic in whatever order and batches suit them.
 */
final class VirtualScheduler implements Scheduler {
  private final ReceiverSetup setup;
  private final int workers;
  private final Consumer<SlotResult> results;
  private final Map<Integer, VirtualQueue> queues = new HashMap<>();
  private final Deque<RecoveryTask> ready = new ArrayDeque<>();
  private int unread;

  VirtualScheduler(ReceiverSetup setup, Consumer<SlotResult> results) {
    this.setup = setup;
    this.workers = setup.workers();
    this.results = results;
  }

  /** Stations may run ahead of the real workers by what it takes to fill their batches. */
  @Override
  public boolean hasRoom() {
    return Math.max(ready.size(), unread) < parallelism() * SlotEvaluator.BATCH;
  }

  @Override
  public void accept(StationOutput output) {
    update(output.cell(), queue -> queue.accept(output));
  }

  @Override
  public List<RecoveryTask> nextBatch() {
    int size = Scheduler.batchSize(ready.size(), workers);
    List<RecoveryTask> batch = new ArrayList<>(size);
    while (batch.size() < size) {
      batch.add(ready.removeFirst());
    }
    return batch;
  }

  @Override
  public void finished(RecoveryTask.Done done) {
    update(done.task().slot().cell(), queue -> queue.finished(done));
  }

  /** A second batch lies ready for each worker, which then never waits for the stream. */
  @Override
  public int parallelism() {
    return 2 * workers;
  }

  private void update(int cell, Consumer<VirtualQueue> event) {
    VirtualQueue queue =
        queues.computeIfAbsent(cell, unused -> new VirtualQueue(setup, ready::add, results));
    unread -= queue.unread();
    event.accept(queue);
    unread += queue.unread();
  }
}
