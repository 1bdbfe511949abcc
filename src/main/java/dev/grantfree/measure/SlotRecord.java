package dev.grantfree.measure;

import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * One settled slot of one cell: the receiver's result, and what that meant for the packets. Its
 * arrays are shared, and must not be changed.
 *
 * @param activity the traffic model's activity in this slot
 * @param senders the devices that sent, in rising order
 * @param sendChance the probability with which a waiting device could send; empty without barring
 */
public record SlotRecord(
    SlotResult result, double activity, int[] senders, Packets packets, OptionalDouble sendChance) {

  public int cell() {
    return result.cell();
  }

  public long slot() {
    return result.slot();
  }

  public @Nullable SlotScore score() {
    return result.score();
  }

  /** Whether it was dropped or failed, and so has no score. */
  public boolean lost() {
    return result.outcome() == Outcome.DROPPED || result.outcome() == Outcome.FAILED;
  }

  /**
   * What happened to packets in one slot. Over all records, these add up to the run's totals.
   *
   * @param delays of those delivered; empty in a record that was read back from a file
   * @param allowedNanos the time of {@code expect.delivered-within}; 0 if there is none
   */
  public record Packets(
      int generated, int delivered, int abandoned, List<Delay> delays, long allowedNanos) {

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
