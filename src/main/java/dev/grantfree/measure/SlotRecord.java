package dev.grantfree.measure;

import java.util.List;
import java.util.Map;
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

  /** The same slot, with only the packets of one traffic class. */
  SlotRecord ofClass(String name) {
    return new SlotRecord(
        result, activity, senders, packets.classes.getOrDefault(name, Packets.NONE), sendChance);
  }

  /**
   * What happened to packets in one slot. Over all records, these add up to the run's totals.
   *
   * @param delays of those delivered; empty in a record that was read back from a file
   * @param allowedNanos the time of {@code expect.delivered-within}; 0 if there is none
   * @param classes the same for each named traffic class, whose time is its deadline
   */
  public record Packets(
      int generated,
      int delivered,
      int abandoned,
      List<Delay> delays,
      long allowedNanos,
      Age age,
      Map<String, Packets> classes) {
    static final Packets NONE = ofCounts(0, 0, 0);

    /** For a slot of which only the counts are known. */
    public static Packets ofCounts(int generated, int delivered, int abandoned) {
      return new Packets(generated, delivered, abandoned, List.of(), 0, new Age(0, 0), Map.of());
    }

    int transmissions() {
      int sum = 0;
      for (Delay group : delays) {
        sum += group.transmissions * group.packets;
      }
      return sum;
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
  public record Delay(long nanos, long born, int retries, int transmissions, int packets) {}

  /** The age of information, summed over so many devices and slots since the record before. */
  public record Age(double millis, double deviceSlots) {}
}
