package dev.grantfree.measure;

/**
 * The slots of a run. Those offered are counted as they end and the outcomes as they settle, so
 * that the sum is a check.
 *
 * @param skipped silent slots of a trace that the virtual clock jumped over; not among the offered
 * @param latency in nanoseconds, of recovered slots
 * @param recovery in nanoseconds, of recovered slots
 */
public record SlotTotals(
    long offered,
    long onTime,
    long late,
    long dropped,
    long failed,
    long skipped,
    Distribution latency,
    Distribution recovery,
    long maxClockLagNanos) {
  SlotTotals plus(SlotTotals other) {
    return new SlotTotals(
        offered + other.offered,
        onTime + other.onTime,
        late + other.late,
        dropped + other.dropped,
        failed + other.failed,
        skipped + other.skipped,
        latency.plus(other.latency),
        recovery.plus(other.recovery),
        Math.max(maxClockLagNanos, other.maxClockLagNanos));
  }
}
