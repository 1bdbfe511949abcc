package dev.grantfree.cell.observer;

import dev.grantfree.adapt.controller.Rating;
import dev.grantfree.measure.PacketFate;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.TrainerRound;
import java.util.List;

/** What happens in a run. */
public sealed interface RunEvent {

  /** The share, from 0 to 1, that is done of the training before the first slot. */
  record Training(double fraction) implements RunEvent {}

  record Started(RunInfo info) implements RunEvent {}

  /** Silent slots of a trace that the virtual clock skips are only a gap in the slot numbers. */
  record Settled(SlotRecord slot) implements RunEvent {}

  /** Sent only in a run that {@link RunInfo#listsPackets}. */
  record PacketsEnded(int cell, List<PacketFate> packets) implements RunEvent {}

  /** Sent at the start, after a retraining, and now and then as measured costs move. */
  record Rated(int cell, List<Rating> entries) implements RunEvent {}

  record Retrained(TrainerRound round) implements RunEvent {}

  /**
   * A change to a running cell.
   *
   * @param setting what changed, such as "budget" or "alarm-storm"
   * @param live true if it came from {@link LiveControls}, false if from the scenario
   */
  record Change(int cell, long slot, String setting, String value, boolean live)
      implements RunEvent {
    /** The setting of a scenario's note, which changes nothing and is only shown. */
    public static final String NOTE = "note";

    /** Such as "budget 2ms" or "alarm storm". */
    public String words() {
      String name = setting.replace('-', ' ');
      return setting.equals(NOTE) ? value : value.equals("on") ? name : name + " " + value;
    }
  }

  /** Sent once after the last slot, also when the run was stopped early. */
  record Ended(RunSummary summary) implements RunEvent {}
}
