package dev.grantfree.measure;

import dev.grantfree.receiver.Configuration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;

/** Adds up what happens in one cell, in memory that does not grow with the run. For one thread. */
public final class CellTally {
  private final int devices;
  private final AccuracyTally accuracy;
  private final Map<Outcome, Long> outcomes = new EnumMap<>(Outcome.class);
  private final Map<Configuration, Long> served = new HashMap<>();
  private final Samples latency = new Samples();
  private final Samples recovery = new Samples();
  private final Samples accessDelay = new Samples();
  private final Samples retries = new Samples();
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
    this.accuracy = new AccuracyTally(devices, rings);
  }

  /** A slot has ended, in which {@code overflows} new packets found their device's queue full. */
  public void offered(int overflows) {
    offered++;
    overflowed += overflows;
  }

  public void settled(SlotRecord slot) {
    outcomes.merge(slot.outcome(), 1L, Long::sum);
    maxClockLagNanos = Math.max(maxClockLagNanos, slot.timing().clockLagNanos());
    generated += slot.packets().generated();
    delivered += slot.packets().delivered();
    abandoned += slot.packets().abandoned();
    if (slot.choice() != null) {
      served.merge(slot.choice(), 1L, Long::sum);
    }
    if (slot.score() != null) {
      accuracy.add(slot.senders(), slot.score());
      latency.add(slot.timing().latencyNanos(), 1);
      recovery.add(slot.timing().recoveryNanos(), 1);
    }
  }

  /** Notes the access delay and the retries that some delivered packets have in common. */
  public void waited(long delayNanos, int retriesEach, int packets) {
    accessDelay.add(delayNanos, packets);
    retries.add(retriesEach, packets);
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
    SlotTotals slots =
        new SlotTotals(
            offered,
            count(Outcome.ON_TIME),
            count(Outcome.LATE),
            count(Outcome.DROPPED),
            count(Outcome.FAILED),
            slotsPassed - offered,
            latency.distribution(),
            recovery.distribution(),
            maxClockLagNanos);
    PacketTotals packets =
        new PacketTotals(
            generated,
            delivered,
            abandoned,
            pending,
            overflowed,
            accessDelay.distribution(),
            retries.distribution());
    return new Totals(
        devices, slots, packets, accuracy.total(), Totals.ranked(served), rounds, accepted);
  }

  private long count(Outcome outcome) {
    return outcomes.getOrDefault(outcome, 0L);
  }
}
