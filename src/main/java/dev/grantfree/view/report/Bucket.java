package dev.grantfree.view.report;

import dev.grantfree.measure.SlotRecord;
import java.util.List;
import org.HdrHistogram.IntCountsHistogram;
import org.jspecify.annotations.Nullable;

/** Neighbouring slots that make one point of the charts. Buckets merge without loss. */
final class Bucket {
  private final Sums sums = new Sums();
  // One digit keeps a bucket under a kilobyte, and a percentile within about 3%.
  private final IntCountsHistogram latencyMicros = new IntCountsHistogram(1);
  private long longestLatencyNanos;
  private long budgetNanos;
  private int deepestQueue;
  private int mostSenders;

  /** A row of the charts over time. Times are in seconds, and null means no samples. */
  record Point(
      double time,
      float senders,
      int mostSenders,
      float unheard,
      @Nullable Float p50,
      @Nullable Float p99,
      @Nullable Float budget,
      int queue,
      @Nullable Float late,
      @Nullable Float dropped,
      @Nullable Float nmseDb,
      @Nullable Float missed) {
    /** Where the virtual clock skipped a silence. */
    static Point silent(double time) {
      return new Point(time, 0, 0, 0, null, null, null, 0, null, null, null, null);
    }
  }

  /** A new bucket that holds all of {@code buckets}, which are in order of time. */
  static Bucket of(List<Bucket> buckets) {
    Bucket merged = new Bucket();
    buckets.forEach(merged::add);
    return merged;
  }

  void add(SlotRecord slot) {
    sums.add(slot);
    budgetNanos = slot.timing().budgetNanos();
    deepestQueue = Math.max(deepestQueue, slot.timing().queueDepth());
    mostSenders = Math.max(mostSenders, slot.senders().length);
    if (slot.score() != null) {
      long nanos = Math.max(0, slot.timing().latencyNanos());
      latencyMicros.recordValue(nanos / 1000);
      longestLatencyNanos = Math.max(longestLatencyNanos, nanos);
    }
  }

  void add(Bucket later) {
    sums.add(later.sums);
    latencyMicros.add(later.latencyMicros);
    longestLatencyNanos = Math.max(longestLatencyNanos, later.longestLatencyNanos);
    budgetNanos = later.budgetNanos;
    deepestQueue = Math.max(deepestQueue, later.deepestQueue);
    mostSenders = Math.max(mostSenders, later.mostSenders);
  }

  Sums sums() {
    return sums;
  }

  /** Of the recovered slots; NaN if there were none. */
  double latencySeconds(double percentile) {
    if (latencyMicros.getTotalCount() == 0) {
      return Double.NaN;
    }
    long micros =
        latencyMicros.medianEquivalentValue(latencyMicros.getValueAtPercentile(percentile));
    return Math.min(Math.max(1, micros) / 1e6, Math.max(1, longestLatencyNanos) / 1e9);
  }

  Point point(double time) {
    return new Point(
        time,
        (float) sums.sendersPerSlot(),
        mostSenders,
        (float) sums.unheardPerSlot(),
        finite(latencySeconds(50)),
        finite(latencySeconds(99)),
        finite(budgetNanos / 1e9),
        deepestQueue,
        finite(sums.lateShare()),
        finite(sums.droppedShare()),
        finite(sums.nmseDb()),
        finite(sums.missedShare()));
  }

  private static @Nullable Float finite(double value) {
    return Double.isFinite(value) ? Float.valueOf((float) value) : null;
  }
}
