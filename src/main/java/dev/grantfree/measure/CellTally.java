package dev.grantfree.measure;

import dev.grantfree.measure.stats.Ratio;
import dev.grantfree.receiver.Choice;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;

/** Adds up what happens in one cell, in memory that does not grow with the run. For one thread. */
public final class CellTally {
  private final int devices;
  private final Rings rings;
  private final long[] sendersByRing;
  private final long[] missedByRing;
  private final Tally measures = Tally.of(Measures.ofRuns());
  private final ScoreHistogram histogram = ScoreHistogram.empty();
  private final Map<Outcome, Long> outcomes = new EnumMap<>(Outcome.class);
  private final Map<Choice, Long> served = new HashMap<>();

  private final Samples recovery = Samples.fine();

  private final Samples retries = Samples.fine();
  private Ratio falseAlarms = Ratio.EMPTY;
  private long offered;
  private long maxClockLagNanos;
  private long generated;
  private long delivered;
  private long abandoned;
  private long overflowed;
  private long rounds;
  private long accepted;

  public CellTally(int devices, Rings rings) {
    this.devices = devices;
    this.rings = rings;
    this.sendersByRing = rings.newCounts();
    this.missedByRing = rings.newCounts();
  }

  /** A slot has ended, in which {@code overflows} new packets found their device's queue full. */
  public void offered(int overflows) {
    offered++;
    overflowed += overflows;
  }

  public void settled(SlotRecord slot) {
    measures.add(slot);
    outcomes.merge(slot.result().outcome(), 1L, Long::sum);
    maxClockLagNanos = Math.max(maxClockLagNanos, slot.result().timing().clockLagNanos());
    generated += slot.packets().generated();
    delivered += slot.packets().delivered();
    abandoned += slot.packets().abandoned();
    for (SlotRecord.Delay group : slot.packets().delays()) {
      retries.add(group.retries(), group.packets());
    }
    if (slot.result().choice() != null) {
      served.merge(slot.result().choice(), 1L, Long::sum);
    }
    if (slot.score() != null) {
      histogram.add(slot.score().histogram());
      falseAlarms = falseAlarms.plus(slot.score().falseAlarms().length, slot.score().silent());
      rings.count(slot.senders(), sendersByRing);
      rings.count(slot.score().missed(), missedByRing);
      recovery.add(slot.result().timing().recoveryNanos(), 1);
    }
  }

  public void trained(TrainerRound round) {
    rounds++;
    accepted += round.accepted() ? 1 : 0;
  }

  /**
   * The totals so far.
   *
   * @param slotsPassed the slots that the clock has gone through, skipped ones included
   * @param pending the packets that wait in the cell
   */
  public Totals totals(long slotsPassed, long pending) {
    Sums sums = measures.sums();
    SlotTotals slots =
        new SlotTotals(
            offered,
            count(Outcome.ON_TIME),
            count(Outcome.LATE),
            count(Outcome.DROPPED),
            count(Outcome.FAILED),
            slotsPassed - offered,
            sums.of(Measures.LATENCY_P99_MS).nanos(),
            recovery.distribution(),
            maxClockLagNanos);
    PacketTotals packets =
        new PacketTotals(
            generated,
            delivered,
            abandoned,
            pending,
            overflowed,
            sums.of(Measures.ACCESS_DELAY_P99_MS).nanos(),
            retries.distribution());
    return new Totals(
        devices,
        slots,
        packets,
        sums,
        falseAlarms,
        ScoreHistogram.empty().plus(histogram),
        rings.bands(sendersByRing, missedByRing),
        Totals.ranked(served),
        rounds,
        accepted);
  }

  private long count(Outcome outcome) {
    return outcomes.getOrDefault(outcome, 0L);
  }
}
