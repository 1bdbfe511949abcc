package dev.grantfree.measure;

import java.util.SortedMap;
import java.util.TreeMap;
import org.HdrHistogram.HistogramIterationValue;
import org.HdrHistogram.PackedHistogram;

/** Gathers a {@link Distribution} in little memory, however long the run. */
final class Samples {
  private final PackedHistogram histogram = new PackedHistogram(3);
  private long largest;

  void add(long value, long count) {
    if (count > 0) {
      histogram.recordValueWithCount(value, count);
      largest = Math.max(largest, value);
    }
  }

  Distribution distribution() {
    SortedMap<Long, Long> counts = new TreeMap<>();
    for (HistogramIterationValue step : histogram.recordedValues()) {
      counts.put(Math.min(step.getValueIteratedTo(), largest), step.getCountAtValueIteratedTo());
    }
    return Distribution.of(counts);
  }
}
