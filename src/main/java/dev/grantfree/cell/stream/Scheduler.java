package dev.grantfree.cell.stream;

import dev.grantfree.link.SlotEvaluator;
import java.util.List;

/**
 * Holds all cells' waiting slots, and says what a free worker does next. Each clock has its own.
 */
interface Scheduler {

  /** Whether the stream is to ask the stations for more. */
  boolean hasRoom();

  void accept(StationOutput output);

  /** The tasks for a worker that is free now; empty if there are none. */
  List<RecoveryTask> nextBatch();

  /**
   * Whether the stream's own thread is to recover this batch, as waking a worker would cost more.
   */
  default boolean isBrief(List<RecoveryTask> batch) {
    return false;
  }

  void finished(RecoveryTask.Done done);

  /** How many batches may be with the workers at once. */
  int parallelism();

  /** The size of a batch that leaves the other workers their share of the waiting slots. */
  static int batchSize(int waiting, int workers) {
    return Math.min(SlotEvaluator.BATCH, (waiting + workers - 1) / workers);
  }
}
