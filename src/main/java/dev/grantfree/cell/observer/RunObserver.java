package dev.grantfree.cell.observer;

import dev.grantfree.measure.SlotRecord;
import java.util.function.Consumer;

/**
 * Follows a run. Events of one cell come one at a time and in slot order, but different cells send
 * theirs concurrently. They come on the cells' own threads, so an observer must be quick. An
 * exception ends the run.
 */
@FunctionalInterface
public interface RunObserver {

  RunObserver NONE = event -> {};

  void onEvent(RunEvent event);

  /** One that follows only the slots. */
  static RunObserver ofSlots(Consumer<SlotRecord> slots) {
    return event -> {
      if (event instanceof RunEvent.Settled settled) {
        slots.accept(settled.slot());
      }
    };
  }

  /** Tells this observer, and then {@code next}. */
  default RunObserver andThen(RunObserver next) {
    return event -> {
      onEvent(event);
      next.onEvent(event);
    };
  }
}
