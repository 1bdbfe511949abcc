package dev.grantfree.measure;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.OptionalLong;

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
    long[] allValues = new long[values.length + other.values.length];
    long[] allCounts = new long[allValues.length];
    int size = 0;
    for (int i = 0, j = 0; i < values.length || j < other.values.length; size++) {
      boolean own = j == other.values.length || (i < values.length && values[i] <= other.values[j]);
      allValues[size] = own ? values[i] : other.values[j];
      allCounts[size] = own ? counts[i++] : 0;
      if (j < other.values.length && other.values[j] == allValues[size]) {
        allCounts[size] += other.counts[j++];
      }
    }
    return new Distribution(Arrays.copyOf(allValues, size), Arrays.copyOf(allCounts, size));
  }
}
