package dev.grantfree.view.report;

import dev.grantfree.measure.SlotRecord;

/** The course of one cell, or of all together. Readers never wait for anything under its lock. */
final class Track {
  private static final long RECENT_NANOS = 60_000_000_000L;

  private final Timeline recent;
  private final Timeline whole;
  private long generated;
  private long delivered;

  /** The latest slots as one bucket, and the packets since the start. */
  record Now(Bucket latest, long slots, long generated, long delivered) {}

  Track(int buckets, long slotNanos, long plannedSlots) {
    long recentSlots = Math.max(1, Math.min(plannedSlots, RECENT_NANOS / slotNanos));
    long slotsPerBucket = (recentSlots + buckets - 1) / buckets;
    recent = new Timeline(Timeline.Span.RECENT, buckets, slotsPerBucket);
    whole = new Timeline(Timeline.Span.WHOLE, buckets, slotsPerBucket);
  }

  synchronized void add(SlotRecord slot) {
    recent.add(slot);
    whole.add(slot);
    generated += slot.packets().generated();
    delivered += slot.packets().delivered();
  }

  synchronized long slots() {
    return whole.slots();
  }

  /** Whether the recent slots are no longer the whole run. */
  synchronized boolean scrolls() {
    return recent.hasForgotten();
  }

  synchronized Timeline.Curve curve(boolean wholeRun, double slotSeconds) {
    return (wholeRun ? whole : recent).curve(slotSeconds);
  }

  synchronized Now now() {
    return new Now(Bucket.of(recent.latest()), recent.latestSlots(), generated, delivered);
  }

  /** The counts of {@link #now} alone, cheap enough to ask of every cell. */
  synchronized Sums latestSums() {
    Sums sums = new Sums();
    recent.latest().forEach(bucket -> sums.add(bucket.sums()));
    return sums;
  }
}
