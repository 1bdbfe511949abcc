package dev.grantfree.view.report;

import dev.grantfree.measure.Measure;
import dev.grantfree.measure.SlotRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Slots over time in a fixed number of buckets, however long the run. Slots may come unordered. */
final class Timeline {
  /** What a timeline shows, which settles what it does when it is full. */
  enum Span {
    /** Forgets its oldest bucket. */
    RECENT,
    /** Merges its buckets in pairs. */
    WHOLE
  }

  /** What the charts over time draw; {@code step} is a bucket's length. All are in seconds. */
  record Curve(double from, double to, double step, List<Bucket.Moment> points) {}

  private final List<Measure> measures;
  private final Span span;
  private final @Nullable Bucket[] ring;
  private long slotsPerBucket;
  private long lastSlot = -1;
  // The packets that devices held before the oldest bucket.
  private long waitingBefore;

  Timeline(Span span, int buckets, long slotsPerBucket, List<Measure> measures) {
    this.measures = measures;
    this.span = span;
    this.ring = new Bucket[buckets];
    this.slotsPerBucket = slotsPerBucket;
  }

  void add(SlotRecord slot) {
    if (slot.slot() > lastSlot) {
      advanceTo(slot.slot());
    }
    long index = slot.slot() / slotsPerBucket;
    if (index >= firstIndex()) {
      bucketAt(index).add(slot);
    } else {
      waitingBefore += Bucket.newlyWaiting(slot);
    }
  }

  /** The slots from the start of the run to the latest one seen. */
  long slots() {
    return lastSlot + 1;
  }

  boolean hasForgotten() {
    return firstIndex() > 0;
  }

  /** The buckets of the last sixteenth of the timeline, which stand for "now". */
  List<Bucket> latest() {
    return bucketsFrom(firstLatestIndex());
  }

  /** The slots that {@link #latest} spans. */
  long latestSlots() {
    return slots() - firstLatestIndex() * slotsPerBucket;
  }

  Curve curve(double slotSeconds) {
    double step = slotsPerBucket * slotSeconds;
    double end = slots() * slotSeconds;
    List<Bucket.Moment> points = new ArrayList<>();
    // A bucket that has only begun would be a spike of noise, so it joins the one before.
    boolean onlyBegun =
        lastIndex() > 0 && 2 * (slots() - lastIndex() * slotsPerBucket) < slotsPerBucket;
    long last = onlyBegun ? lastIndex() - 1 : lastIndex();
    long waiting = waitingBefore;
    for (long index = firstIndex(); index < last; index++) {
      Bucket bucket = ring[place(index)];
      double middle = (index + 0.5) * step;
      waiting += bucket == null ? 0 : bucket.newlyWaiting();
      points.add(
          bucket == null ? Bucket.Moment.silent(middle, waiting) : bucket.moment(middle, waiting));
    }
    if (lastSlot >= 0) {
      Bucket latest = Bucket.of(measures, bucketsFrom(last));
      points.add(latest.moment((last * step + end) / 2, waiting + latest.newlyWaiting()));
    }
    return new Curve(firstIndex() * step, Math.max(end, step), step, points);
  }

  private List<Bucket> bucketsFrom(long first) {
    return LongStream.rangeClosed(first, lastIndex())
        .mapToObj(index -> ring[place(index)])
        .filter(Objects::nonNull)
        .toList();
  }

  private void advanceTo(long slot) {
    if (span == Span.WHOLE) {
      while (slot / slotsPerBucket >= ring.length) {
        mergePairs();
      }
    } else {
      long index = slot / slotsPerBucket;
      for (long stale = Math.max(lastIndex(), index - ring.length) + 1; stale <= index; stale++) {
        Bucket forgotten = ring[place(stale)];
        waitingBefore += forgotten == null ? 0 : forgotten.newlyWaiting();
        ring[place(stale)] = null;
      }
    }
    lastSlot = slot;
  }

  private void mergePairs() {
    for (int index = 1; index < ring.length; index++) {
      Bucket bucket = ring[index];
      ring[index] = null;
      if (bucket != null) {
        bucketAt(index / 2).add(bucket);
      }
    }
    slotsPerBucket *= 2;
  }

  private Bucket bucketAt(long index) {
    Bucket bucket = ring[place(index)];
    if (bucket == null) {
      bucket = new Bucket(measures);
      ring[place(index)] = bucket;
    }
    return bucket;
  }

  private int place(long index) {
    return (int) (index % ring.length);
  }

  private long lastIndex() {
    return Math.floorDiv(lastSlot, slotsPerBucket);
  }

  private long firstIndex() {
    return Math.max(0, lastIndex() - ring.length + 1);
  }

  private long firstLatestIndex() {
    return Math.max(0, lastIndex() - ring.length / 16);
  }
}
