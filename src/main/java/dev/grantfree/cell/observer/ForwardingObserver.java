package dev.grantfree.cell.observer;

import dev.grantfree.adapt.controller.Rating;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.TrainerRound;
import java.util.List;
import java.util.function.Consumer;

/** An observer that passes every call on in the same way. */
@FunctionalInterface
public interface ForwardingObserver extends RunObserver {
  void forward(Consumer<RunObserver> call);

  @Override
  default void onTraining(double fraction) {
    forward(to -> to.onTraining(fraction));
  }

  @Override
  default void onStart(RunInfo info) {
    forward(to -> to.onStart(info));
  }

  @Override
  default void onSlot(SlotRecord slot) {
    forward(to -> to.onSlot(slot));
  }

  @Override
  default void onCatalogue(int cell, List<Rating> entries) {
    forward(to -> to.onCatalogue(cell, entries));
  }

  @Override
  default void onTrainerRound(TrainerRound round) {
    forward(to -> to.onTrainerRound(round));
  }

  @Override
  default void onChange(Change change) {
    forward(to -> to.onChange(change));
  }

  @Override
  default void onFinish(RunSummary summary) {
    forward(to -> to.onFinish(summary));
  }
}
