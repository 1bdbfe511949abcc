package dev.grantfree.view.report;

import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.Sums;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The recent and the whole timeline of one cell, or of all. Nothing blocks under its lock. */
final class Track {
  private static final long RECENT_NANOS = 60_000_000_000L;

  private final Timeline recent;
  private final Timeline whole;
  private final List<Measure> measures;

  /**
   * The latest slots' sums. A packet outlives its slot, so the shares delivered are of the packets
   * that were settled in these slots: delivered or abandoned.
   */
  record Now(Sums sums, long slots) {}

  Track(int buckets, long slotNanos, long plannedSlots, List<String> classes) {
    this.measures = Measures.ofRuns(classes);

    long recentSlots = Math.max(1, Math.min(plannedSlots, RECENT_NANOS / slotNanos));
    long slotsPerBucket = (recentSlots + buckets - 1) / buckets;
    recent = new Timeline(Timeline.Span.RECENT, buckets, slotsPerBucket, measures);
    whole = new Timeline(Timeline.Span.WHOLE, buckets, slotsPerBucket, measures);
  }

  synchronized void add(SlotRecord slot) {
    recent.add(slot);
    whole.add(slot);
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
    Sums latest = Bucket.of(measures, recent.latest()).sums();
    Map<String, Sums.Sum> sums = new HashMap<>(latest.byName());
    for (Measure measure : measures) {
      Sums.Sum own = latest.of(measure);
      // A class with no deadline has no share in time.
      if (isShareOfPackets(measure) && own.numerator() + own.denominator() > 0) {
        Sums.Sum delays = latest.of(accessDelayBeside(measure));
        double settled = delays.nanos().samples() + delays.lost();
        sums.put(measure.name(), new Sums.Sum(own.numerator(), settled, own.nanos(), own.lost()));
      }
    }
    return new Now(new Sums(sums), recent.latestSlots());
  }

  static boolean isShareOfPackets(Measure measure) {
    return measure.ownName().matches("delivered|delivered-within|in-time");
  }

  /** Of the same class. It has a sample for each delivered packet, and counts those abandoned. */
  private static Measure accessDelayBeside(Measure measure) {
    String prefix = measure.isOfClass() ? measure.trafficClass() + "/" : "";
    return Measures.find(prefix + Measures.ACCESS_DELAY_P99_MS.name()).orElseThrow();
  }
}
