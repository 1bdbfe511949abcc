package dev.grantfree.cell;

import dev.grantfree.measure.Outcome;
import dev.grantfree.measure.Timing;

/**
 * A slot in the receiver's queue.
 *
 * @param arrivalNanos when it came
 * @param queueDepth how many of its cell were waiting then
 */
record Waiting(Offer.Slot slot, long arrivalNanos, int queueDepth) {
  Timing timing(long doneNanos, long recoveryNanos) {
    return new Timing(
        Math.max(0, doneNanos - slot.endNanos()),
        recoveryNanos,
        slot.budgetNanos(),
        Math.max(0, arrivalNanos - slot.endNanos()),
        queueDepth);
  }

  void drop(long nowNanos) {
    slot.replyTo()
        .tell(
            new StationProtocol.Result(
                slot.index(), Outcome.DROPPED, timing(nowNanos, 0), null, null));
  }
}
