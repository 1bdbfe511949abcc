package dev.grantfree.measure;

import dev.grantfree.receiver.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * One settled slot of one cell. Its arrays are shared, and must not be changed.
 *
 * @param activity the traffic model's activity in this slot
 * @param senders the devices that sent, in rising order
 * @param choice null if the slot was dropped
 * @param score null unless the slot was recovered, on time or late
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
    @Nullable SlotScore score) {
  /** What happened to packets in one slot. Over all records, these add up to the run's totals. */
  public record Packets(int generated, int delivered, int abandoned) {}
}
