package dev.grantfree.measure;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A finished histogram that can be merged and sent elsewhere.
 *
 * @param values rising; each stands for the samples at most 0.1% below it, and the last is exact
 */
public record Distribution(long[] values, long[] counts) {
  public static Distribution empty() {
    return new Distribution(new long[0], new long[0]);
  }

  public long samples() {
    return Arrays.stream(counts).sum();
  }

  /** The least value that {@code share} (0 to 1) of the samples do not exceed. */
  public OptionalLong quantile(double share) {
    double wanted = share * samples();
    long seen = 0;
    for (int i = 0; i < values.length; i++) {
      seen += counts[i];
      if (seen >= wanted) {
        return OptionalLong.of(values[i]);
      }
    }
    return OptionalLong.empty();
  }

  /** The {@link #quantile} of nanoseconds, in milliseconds. */
  public OptionalDouble millis(double share) {
    return quantile(share).stream().mapToDouble(nanos -> nanos / 1e6).findFirst();
  }

  public OptionalDouble mean() {
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      sum += (double) values[i] * counts[i];
    }
    return Ratios.of(sum, (double) samples());
  }

  public Distribution plus(Distribution other) {
    SortedMap<Long, Long> merged = new TreeMap<>();
    for (Distribution part : List.of(this, other)) {
      for (int i = 0; i < part.values.length; i++) {
        merged.merge(part.values[i], part.counts[i], Long::sum);
      }
    }
    return of(merged);
  }

  static Distribution of(SortedMap<Long, Long> counts) {
    return new Distribution(
        counts.keySet().stream().mapToLong(Long::longValue).toArray(),
        counts.values().stream().mapToLong(Long::longValue).toArray());
  }
}
