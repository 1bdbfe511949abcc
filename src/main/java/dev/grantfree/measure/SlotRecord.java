package dev.grantfree.measure;

import dev.grantfree.receiver.Choice;
import java.util.List;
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
    @Nullable Choice choice,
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
      @Nullable Choice choice,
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

  /**
   * What happened to packets in one slot. Over all records, these add up to the run's totals.
   *
   * @param delays of those delivered; empty in a record that was read back from a file
   * @param allowedNanos the time of {@code expect.delivered-within}; 0 if there is none
   */
  public record Packets(
      int generated, int delivered, int abandoned, List<Delay> delays, long allowedNanos) {
    public Packets(int generated, int delivered, int abandoned) {
      this(generated, delivered, abandoned, List.of(), 0);
    }

    /** How many of a group were delivered within the time allowed: all or none. */
    int inTime(Delay group) {
      return group.nanos <= allowedNanos ? group.packets : 0;
    }

    int inTime() {
      int sum = 0;
      for (Delay group : delays) {
        sum += inTime(group);
      }
      return sum;
    }
  }

  /** So many delivered packets that came in the slot {@code born}, and had one access delay. */
  public record Delay(long nanos, long born, int retries, int packets) {}
}
