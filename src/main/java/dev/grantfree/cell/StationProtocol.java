package dev.grantfree.cell;

import dev.grantfree.adapt.trainer.TrainingResult;
import dev.grantfree.measure.Outcome;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.measure.Timing;
import dev.grantfree.receiver.Configuration;
import org.jspecify.annotations.Nullable;

/** What a {@link BaseStation} is told. */
sealed interface StationProtocol {
  /** Messages that carry nothing. */
  enum Cue implements StationProtocol {
    /** All cells are ready, and the clock runs. */
    START,
    /** What the station waits for may have come: the end of the slot, or of the run. */
    TICK,
    /** The run was stopped a while ago: count what is still unanswered as dropped. */
    GIVE_UP
  }

  /**
   * A device's answer to a {@link Wake}.
   *
   * @param generated its new packets, of which {@code overflowed} found its queue full
   * @param held the packets that it still has
   */
  record Answer(
      int device, @Nullable Packet sent, long nextWake, int generated, int overflowed, int held)
      implements StationProtocol {}

  /** In place of an answer: the device has lost all its packets. */
  record DeviceCrashed(int device) implements StationProtocol {}

  /** The receiver is done with a slot. Each slot that was offered gets exactly one. */
  record Result(
      long slot,
      Outcome outcome,
      Timing timing,
      @Nullable Configuration choice,
      @Nullable SlotScore score)
      implements StationProtocol {}

  /** The trainer's answer. */
  record Trained(TrainingResult result) implements StationProtocol {}
}
