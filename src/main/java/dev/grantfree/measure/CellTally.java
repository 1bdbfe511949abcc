package dev.grantfree.measure;

import dev.grantfree.measure.stats.Ratio;
import dev.grantfree.receiver.Choice;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Adds up what happens in one cell, in memory that does not grow with the run. For one thread. */
public final class CellTally {
  private final int devices;
  private final Rings rings;
  private final long[] sendersByRing;
  private final long[] missedByRing;
  private final Tally measures;
  private final Map<String, PacketCounts> classes = new TreeMap<>();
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

  public CellTally(int devices, Rings rings, List<String> classNames) {
    this.measures = Tally.of(Measures.ofRuns(classNames));
    classNames.forEach(name -> classes.put(name, PacketCounts.NONE));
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
    slot.packets()
        .classes()
        .forEach(
            (name, own) ->
                classes.merge(
                    name,
                    new PacketCounts(own.generated(), own.delivered(), own.abandoned(), 0),
                    PacketCounts::plus));
    for (SlotRecord.Delay group : slot.packets().delays()) {
      retries.add(group.retries(), group.packets());
    }
    if (slot.result().choice() != null) {
      served.merge(slot.result().choice(), 1L, Long::sum);
    }
    if (slot.score() != null) {
      histogram.add(slot.score().histogram());
      falseAlarms = falseAlarms.plus(slot.score().falseAlarms().length, slot.score().silent());
      // Preambles have no places.
      if (slot.result().contention() == null) {
        rings.count(slot.senders(), sendersByRing);
        rings.count(slot.score().missed(), missedByRing);
      }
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
   * @param pending the packets that wait in the cell, by their class's name
   */
  public Totals totals(long slotsPassed, Map<String, Long> pending) {
    Map<String, PacketCounts> byClass = new TreeMap<>(classes);
    byClass.replaceAll(
        (name, counts) -> counts.plus(new PacketCounts(0, 0, 0, pending.getOrDefault(name, 0L))));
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
            pending.values().stream().mapToLong(Long::longValue).sum(),
            overflowed,
            sums.of(Measures.ACCESS_DELAY_P99_MS).nanos(),
            retries.distribution(),
            byClass);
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
