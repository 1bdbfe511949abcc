package dev.grantfree.measure;

import java.util.stream.LongStream;
import org.HdrHistogram.AbstractHistogram;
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
    LongStream.Builder values = LongStream.builder();
    LongStream.Builder counts = LongStream.builder();
    // The histogram's own iterator is many times slower, and a live run's summary must be quick.
    long left = histogram.getTotalCount();
    for (long step = histogram.getMinValue();
        left > 0;
        step = histogram.nextNonEquivalentValue(step)) {
      long count = histogram.getCountAtValue(step);
      if (count > 0) {
        long value =
            coarse ? histogram.medianEquivalentValue(step) : histogram.highestEquivalentValue(step);
        values.add(Math.min(value, largest));
        counts.add(count);
        left -= count;
      }
    }
    return new Distribution(values.build().toArray(), counts.build().toArray());
  }
}
