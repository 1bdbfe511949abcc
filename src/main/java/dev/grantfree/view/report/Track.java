package dev.grantfree.view.report;

import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.Sums;
import dev.grantfree.measure.Tally;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The recent and the whole timeline of one cell, or of all. Nothing blocks under its lock. */
final class Track {
  private static final long RECENT_NANOS = 60_000_000_000L;

  private final Timeline recent;
  private final Timeline whole;
  private final List<Measure> measures;
  private final Tally packets;

  /** The latest slots' sums. Delivery counts from the start, as a packet outlives its slot. */
  record Now(Sums sums, long slots) {}

  Track(int buckets, long slotNanos, long plannedSlots, List<String> classes) {
    this.measures = Measures.ofRuns(classes);
    this.packets =
        Tally.of(
            measures.stream()
                .filter(measure -> measure.ownName().matches("delivered|in-time"))
                .toList());
    long recentSlots = Math.max(1, Math.min(plannedSlots, RECENT_NANOS / slotNanos));
    long slotsPerBucket = (recentSlots + buckets - 1) / buckets;
    recent = new Timeline(Timeline.Span.RECENT, buckets, slotsPerBucket, measures);
    whole = new Timeline(Timeline.Span.WHOLE, buckets, slotsPerBucket, measures);
  }

  synchronized void add(SlotRecord slot) {
    recent.add(slot);
    whole.add(slot);
    packets.add(slot);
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
    Map<String, Sums.Sum> sums =
        new HashMap<>(Bucket.of(measures, recent.latest()).sums().byName());
    sums.putAll(packets.sums().byName());
    return new Now(new Sums(sums), recent.latestSlots());
  }
}
