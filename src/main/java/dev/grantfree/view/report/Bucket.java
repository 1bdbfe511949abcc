package dev.grantfree.view.report;

import dev.grantfree.measure.Distribution;
import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.Outcome;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.measure.Sums;
import dev.grantfree.measure.Tally;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Neighbouring slots that make one moment of the charts. Buckets merge without loss. */
final class Bucket {
  private final Tally measures;
  private long slots;
  private long late;
  private long lost;
  private long senders;
  private long unheard;
  private long newlyWaiting;
  private long budgetNanos;
  private int deepestQueue;
  private int mostSenders;

  /**
   * What the charts over time show. Times are in seconds, and null means no samples.
   *
   * @param unheard senders that were missed, or whose slot was not on time
   * @param waiting the packets that devices hold at the bucket's end
   * @param sendChance null without barring
   * @param dropped failed slots count too: neither kind has a result
   */
  record Moment(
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
      @Nullable Float missed,
      @Nullable Float falseAlarm,
      @Nullable Float collisions,
      @Nullable Float unanswered,
      @Nullable Float sendChance,
      long waiting) {
    /** Where the virtual clock skipped a silence. */
    static Moment silent(double time, long waiting) {
      return new Moment(
          time, 0, 0, 0, null, null, null, 0, null, null, null, null, null, null, null, null,
          waiting);
    }
  }

  Bucket(List<Measure> measured) {
    this.measures = Tally.coarse(measured);
  }

  /** A new bucket that holds all of {@code buckets}, which are in order of time. */
  static Bucket of(List<Measure> measured, List<Bucket> buckets) {
    Bucket merged = new Bucket(measured);
    buckets.forEach(merged::add);
    return merged;
  }

  void add(SlotRecord slot) {
    measures.add(slot);
    slots++;
    late += slot.result().outcome() == Outcome.LATE ? 1 : 0;
    lost += slot.lost() ? 1 : 0;
    senders += slot.senders().length;
    unheard += unheard(slot);
    newlyWaiting += newlyWaiting(slot);
    budgetNanos = slot.result().timing().budgetNanos();
    deepestQueue = Math.max(deepestQueue, slot.result().timing().queueDepth());
    mostSenders = Math.max(mostSenders, slot.senders().length);
  }

  void add(Bucket later) {
    measures.add(later.measures);
    slots += later.slots;
    late += later.late;
    lost += later.lost;
    senders += later.senders;
    unheard += later.unheard;
    newlyWaiting += later.newlyWaiting;
    budgetNanos = later.budgetNanos;
    deepestQueue = Math.max(deepestQueue, later.deepestQueue);
    mostSenders = Math.max(mostSenders, later.mostSenders);
  }

  Sums sums() {
    return measures.sums();
  }

  /** By how many the packets that devices hold grew in these slots. */
  long newlyWaiting() {
    return newlyWaiting;
  }

  Moment moment(double time, long waiting) {
    Sums sums = sums();
    Distribution latency = sums.of(Measures.LATENCY_P99_MS).nanos();
    return new Moment(
        time,
        (float) ((double) senders / slots),
        mostSenders,
        (float) ((double) unheard / slots),
        finite(Tails.seconds(latency, 0.5)),
        finite(Tails.seconds(latency, 0.99)),
        finite(budgetNanos / 1e9),
        deepestQueue,
        finite((double) late / slots),
        finite((double) lost / slots),
        finite(sums.valueOrNaN(Measures.NMSE_DB)),
        finite(sums.valueOrNaN(Measures.MISSED_DETECTION)),
        finite(sums.valueOrNaN(Measures.FALSE_ALARM)),
        finite(sums.valueOrNaN(Measures.COLLISIONS)),
        finite(sums.valueOrNaN(Measures.UNANSWERED)),
        finite(sums.valueOrNaN(Measures.SEND_CHANCE)),
        waiting);
  }

  static long newlyWaiting(SlotRecord slot) {
    return (long) slot.packets().generated()
        - slot.packets().delivered()
        - slot.packets().abandoned();
  }

  /** A repetition of a packet that is already delivered delivers nothing, though it is heard. */
  private static int unheard(SlotRecord slot) {
    SlotScore score = slot.result().outcome() == Outcome.ON_TIME ? slot.score() : null;
    return score != null && slot.result().contention() == null
        ? score.lost().length
        : slot.senders().length - slot.packets().delivered();
  }

  private static @Nullable Float finite(double value) {
    return Double.isFinite(value) ? Float.valueOf((float) value) : null;
  }
}
