package dev.grantfree.measure;

import dev.grantfree.receiver.Configuration;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * One settled slot of one cell. Its arrays are shared, and must not be changed.
 *
 * @param activity the traffic model's activity in this slot
 * @param senders the devices that sent, in rising order
 * @param choice null if the slot was dropped, or needed no recovery
 * @param score null unless the slot was recovered, on time or late
 * @param sendChance with which a waiting device could send; empty without barring
 * @param contention null unless the slot is one of random access
 */
public record SlotRecord(
    int cell,
    long slot,
    Outcome outcome,
    Timing timing,
    double activity,
    int[] senders,
    Packets packets,
    @Nullable Configuration choice,
    @Nullable SlotScore score,
    OptionalDouble sendChance,
    @Nullable Contention contention) {

  /** A grant-free slot without barring. */
  public SlotRecord(
      int cell,
      long slot,
      Outcome outcome,
      Timing timing,
      double activity,
      int[] senders,
      Packets packets,
      @Nullable Configuration choice,
      @Nullable SlotScore score) {
    this(
        cell,
        slot,
        outcome,
        timing,
        activity,
        senders,
        packets,
        choice,
        score,
        OptionalDouble.empty(),
        null);
  }

  /** Whether it was dropped or failed, and so has no result. */
  public boolean lost() {
    return outcome == Outcome.DROPPED || outcome == Outcome.FAILED;
  }

  /** What happened to packets in one slot. Over all records, these add up to the run's totals. */
  public record Packets(int generated, int delivered, int abandoned) {}
}
