package dev.grantfree.measure;

import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;

/**
 * The packets of a run. Those pending are counted where they wait, so that the sum is a check.
 *
 * @param overflowed those of the abandoned that found their device's queue full
 * @param accessDelay in nanoseconds, from the start of a delivered packet's first slot to its
 *     result
 * @param retries of each delivered packet
 * @param classes by name; empty without {@code traffic.classes}
 */
public record PacketTotals(
    long generated,
    long delivered,
    long abandoned,
    long pending,
    long overflowed,
    Distribution accessDelay,
    Distribution retries,
    Map<String, PacketCounts> classes) {
  public OptionalDouble deliveredShare() {
    return Ratios.of((double) delivered, (double) generated);
  }

  PacketTotals plus(PacketTotals other) {
    Map<String, PacketCounts> merged = new TreeMap<>(classes);
    other.classes.forEach((name, counts) -> merged.merge(name, counts, PacketCounts::plus));
    return new PacketTotals(
        generated + other.generated,
        delivered + other.delivered,
        abandoned + other.abandoned,
        pending + other.pending,
        overflowed + other.overflowed,
        accessDelay.plus(other.accessDelay),
        retries.plus(other.retries),
        merged);
  }
}
