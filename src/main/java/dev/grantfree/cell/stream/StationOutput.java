package dev.grantfree.cell.stream;

import dev.grantfree.measure.SlotResult;

/** What a base station puts into the stream. */
public sealed interface StationOutput permits Slot, StationOutput.Silence, StationOutput.Decided {
  int cell();

  long endNanos();

  /** The cell has no further slot until {@code endNanos}, so virtual time may pass up to there. */
  record Silence(int cell, long endNanos) implements StationOutput {}

  /** A slot of random access, which needs no recovery and so has its result already. */
  record Decided(long endNanos, SlotResult result) implements StationOutput {
    @Override
    public int cell() {
      return result.cell();
    }
  }
}
