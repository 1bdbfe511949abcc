package dev.grantfree.measure;

import dev.grantfree.receiver.Choice;
import org.jspecify.annotations.Nullable;

/**
 * What the receiver made of a slot, and when. Each slot gets exactly one, also if it is dropped.
 *
 * @param choice null if the slot was dropped, or needed no recovery
 * @param score null unless the slot was recovered, on time or late
 * @param usualEntry the catalogue entry that served most of the cell's slots when this one came
 * @param contention null unless the slot is one of random access
 */
public record SlotResult(
    int cell,
    long slot,
    Outcome outcome,
    Timing timing,
    @Nullable Choice choice,
    @Nullable SlotScore score,
    int usualEntry,
    @Nullable Contention contention) {
  public static SlotResult dropped(int cell, long slot, Timing timing, int usualEntry) {
    return new SlotResult(cell, slot, Outcome.DROPPED, timing, null, null, usualEntry, null);
  }

  /** False where random access has no signal, and between its opportunities. */
  public boolean needsRecovery() {
    return contention == null || contention.bySignal();
  }

  public SlotResult with(Contention preambles) {
    return new SlotResult(cell, slot, outcome, timing, choice, score, usualEntry, preambles);
  }
}
