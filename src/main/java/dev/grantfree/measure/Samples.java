package dev.grantfree.measure;

import java.util.SortedMap;
import java.util.TreeMap;
import org.HdrHistogram.AbstractHistogram;
import org.HdrHistogram.HistogramIterationValue;
import org.HdrHistogram.IntCountsHistogram;
import org.HdrHistogram.PackedHistogram;

/** Gathers a {@link Distribution} in little memory, however long the run. */
public final class Samples implements Measure.Durations {
  private static final int LEAST_COARSE_NANOS = 512;

  private final AbstractHistogram histogram;
  private long largest;

  private Samples(AbstractHistogram histogram) {
    this.histogram = histogram;
    histogram.setAutoResize(true);
  }

  static Samples fine() {
    return new Samples(new PackedHistogram(3));
  }

  public static Samples coarse() {
    return new Samples(new IntCountsHistogram(LEAST_COARSE_NANOS, 2 * LEAST_COARSE_NANOS, 1));
  }

  @Override
  public void add(long value, long count) {
    if (count > 0) {
      histogram.recordValueWithCount(value, count);
      largest = Math.max(largest, value);
    }
  }

  void add(Samples other) {
    histogram.add(other.histogram);
    largest = Math.max(largest, other.largest);
  }

  public Distribution distribution() {
    // A coarse bin stands for its middle, which halves the error; a fine one for its upper end.

    boolean coarse = histogram.getNumberOfSignificantValueDigits() == 1;
    SortedMap<Long, Long> counts = new TreeMap<>();
    for (HistogramIterationValue step : histogram.recordedValues()) {
      long top = step.getValueIteratedTo();
      long value = coarse ? histogram.medianEquivalentValue(top) : top;
      counts.put(Math.min(value, largest), step.getCountAtValueIteratedTo());
    }
    return Distribution.of(counts);
  }
}
