package dev.grantfree.cell.observer;

import dev.grantfree.adapt.controller.Rating;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.TrainerRound;
import java.util.List;

/**
 * Follows a run. Calls about one cell come one at a time and in slot order, but different cells
 * call concurrently. They are made on the cells' own threads, so they must be quick. An exception
 * ends the run.
 */
public interface RunObserver {
  /** The share, from 0 to 1, of the training before the first slot that is done. */
  default void onTraining(double fraction) {}

  default void onStart(RunInfo info) {}

  /** Silent slots of a trace that the virtual clock skips are only a gap in the slot numbers. */
  default void onSlot(SlotRecord slot) {}

  /** Called at the start, after a swap, and now and then as measured costs move. */
  default void onCatalogue(int cell, List<Rating> entries) {}

  default void onTrainerRound(TrainerRound round) {}

  default void onChange(Change change) {}

  /** Called once after the last slot, also when the run was stopped early. */
  default void onFinish(RunSummary summary) {}

  /** Tells each of {@code observers} in turn. */
  static RunObserver all(List<? extends RunObserver> observers) {
    List<RunObserver> members = List.copyOf(observers);
    return (ForwardingObserver) members::forEach;
  }
}
