package dev.grantfree.cell.stream;

import dev.grantfree.measure.Outcome;
import dev.grantfree.measure.SlotResult;
import dev.grantfree.measure.Timing;

/** A slot in the receiver's queue, with the time, queue depth and usual entry at its arrival. */
record QueuedSlot(Slot slot, long arrivalNanos, int queueDepth, int usualEntry) {
  /** The result of a recovery that took {@code recoveryNanos} and ended at {@code nowNanos}. */
  SlotResult recovered(RecoveryTask.Done done, long nowNanos, long recoveryNanos) {
    Outcome timely = nowNanos <= slot.deadlineNanos() ? Outcome.ON_TIME : Outcome.LATE;
    return new SlotResult(
        slot.cell(),
        slot.index(),
        done.score() == null ? Outcome.FAILED : timely,
        timing(nowNanos, recoveryNanos),
        done.task().plan().entry().choice(),
        done.score(),
        usualEntry,
        null);
  }

  SlotResult dropped(long nowNanos) {
    return SlotResult.dropped(slot.cell(), slot.index(), timing(nowNanos, 0), usualEntry);
  }

  private Timing timing(long nowNanos, long recoveryNanos) {
    long latency = Math.max(0, nowNanos - slot.endNanos());
    long lag = Math.max(0, arrivalNanos - slot.endNanos());
    return new Timing(latency, recoveryNanos, slot.budgetNanos(), lag, queueDepth);
  }
}
