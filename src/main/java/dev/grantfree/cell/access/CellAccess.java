package dev.grantfree.cell.access;

import dev.grantfree.adapt.barring.Barring;
import dev.grantfree.adapt.trainer.TrainingResult;
import dev.grantfree.cell.device.SlotPackets;
import dev.grantfree.cell.stream.StationOutput;
import dev.grantfree.measure.Contention;
import dev.grantfree.measure.SlotResult;
import dev.grantfree.radio.Conditions;

/** One base station's side of an {@link AccessScheme}. It is used on that station's thread. */
public interface CellAccess {
  long LOST = Contention.UNANSWERED;

  /** What is on the air in one slot. */
  @FunctionalInterface
  interface OnAir {
    /** Ends the slot: the station updates its barring, and gets the output for the stream. */
    StationOutput end();
  }

  Barring barring();

  /** Puts a slot's packets on the air, under the cell's true {@code conditions}. */
  OnAir transmit(long slot, SlotPackets packets, Conditions conditions, long budgetNanos);

  /**
   * The time from the start of a slot until a sender's packet is delivered, or {@link #LOST}.
   *
   * @param position the device's place among the slot's senders
   */
  long deliveryNanos(SlotResult result, int position, int device);

  /** The time from the start of a slot that was on time until its result. */
  default long resultNanos(SlotResult result) {
    return LOST;
  }

  /**
   * The slots that a lost packet's sender waits beyond the usual time, before it knows of the loss.
   */
  default long furtherWait(SlotResult result, int position) {
    return 0;
  }

  /** The transmissions a slot that the cell can take on top of its usual load. */
  default double room(long budgetNanos) {
    return Double.POSITIVE_INFINITY;
  }

  /**
   * Whether a slot is recovered with what is known of the slots whose deadline has passed at its
   * end.
   */
  default boolean usesEarlierSlots() {
    return false;
  }

  /** The first slot is about to begin. */
  default void start() {}

  /** Whether the slot must wait, as on the virtual clock for a training result that is due. */
  default boolean holdsUp(long slot) {
    return false;
  }

  /**
   * Takes each result in slot order, and returns it with all that follows from it. It may have an
   * effect from the slot {@code dueAt} on.
   */
  default SlotResult settled(SlotResult result, long dueAt) {
    return result;
  }

  default void trained(TrainingResult result) {}
}
