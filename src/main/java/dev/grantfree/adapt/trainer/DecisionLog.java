package dev.grantfree.adapt.trainer;

import dev.grantfree.core.Matrix;
import dev.grantfree.radio.Dimensions;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * One cell's latest decisions, which wait for the trainer. A decision counts from the slot in which
 * it is due, so that the trainer's input does not depend on how fast recovery was. One thread at a
 * time may use it.
 */
public final class DecisionLog {
  private static final int MOST_SLOTS = 4096;
  private static final int MOST_FLOATS = 1 << 22;

  private record Early(long dueAt, DecidedSlot slot) {}

  private final int capacity;
  private final boolean keepsObservations;
  private final Map<Long, Matrix> undecided = new HashMap<>();
  private final Deque<Early> early = new ArrayDeque<>();
  private final Deque<DecidedSlot> due = new ArrayDeque<>();

  /** Keeps nothing unless it is {@code wanted}. */
  DecisionLog(boolean wanted, boolean keepsObservations, Dimensions dimensions) {
    int fitting =
        keepsObservations
            ? Math.max(1, MOST_FLOATS / dimensions.pilotLength() / dimensions.planes())
            : MOST_SLOTS;
    this.capacity = wanted ? Math.min(fitting, MOST_SLOTS) : 0;
    this.keepsObservations = wanted && keepsObservations;
  }

  /** Takes every observation, in slot order. */
  public void saw(long slot, Matrix observation) {
    if (keepsObservations) {
      undecided.put(slot, observation);
    }
    while (!early.isEmpty() && early.getFirst().dueAt() <= slot) {
      if (due.size() == capacity) {
        due.removeFirst();
      }
      due.addLast(early.removeFirst().slot());
    }
  }

  /** Takes every slot's result, in slot order; a lost slot has no devices. */
  public void decided(long slot, long dueAt, int[] detected) {
    Matrix observation = keepsObservations ? undecided.remove(slot) : null;
    if (capacity > 0 && detected.length > 0) {
      early.addLast(new Early(dueAt, new DecidedSlot(slot, detected, observation)));
    }
  }

  /** The decisions that are due and were not taken before, oldest first. */
  public List<DecidedSlot> take() {
    List<DecidedSlot> taken = List.copyOf(due);
    due.clear();
    return taken;
  }
}
