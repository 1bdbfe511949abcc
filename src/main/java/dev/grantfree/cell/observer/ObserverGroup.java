package dev.grantfree.cell.observer;

import dev.grantfree.adapt.controller.Rating;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.TrainerRound;
import java.util.List;

/** Several observers as one. */
record ObserverGroup(List<RunObserver> members) implements RunObserver {
  @Override
  public void onTraining(double fraction) {
    members.forEach(member -> member.onTraining(fraction));
  }

  @Override
  public void onStart(RunInfo info) {
    members.forEach(member -> member.onStart(info));
  }

  @Override
  public void onSlot(SlotRecord slot) {
    for (RunObserver member : members) {
      member.onSlot(slot);
    }
  }

  @Override
  public void onCatalogue(int cell, List<Rating> entries) {
    members.forEach(member -> member.onCatalogue(cell, entries));
  }

  @Override
  public void onTrainerRound(TrainerRound round) {
    members.forEach(member -> member.onTrainerRound(round));
  }

  @Override
  public void onChange(Change change) {
    members.forEach(member -> member.onChange(change));
  }

  @Override
  public void onFinish(RunSummary summary) {
    members.forEach(member -> member.onFinish(summary));
  }
}
