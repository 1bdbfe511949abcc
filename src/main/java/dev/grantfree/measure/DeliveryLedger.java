package dev.grantfree.measure;

import java.util.List;

/**
 * Corrects the batches' shares of delivered packets, for the whole cell or for one traffic class. A
 * packet may come in one batch and be delivered in a later one.
 */
final class DeliveryLedger {
  // A deadline may be longer than the run. Packets are then judged at its end, but for those of its
  // last tenth.
  private static final int UNJUDGED_PART = 10;

  private final String trafficClass;
  private final Measure delivered;
  private final Measure inTime;
  private final InTimeCounter counter;
  private long generated;
  private long abandoned;
  private long pending;

  /** {@code trafficClass} is empty for the whole cell. */
  DeliveryLedger(String trafficClass, long slotNanos) {
    this.trafficClass = trafficClass;
    this.delivered =
        trafficClass.isEmpty()
            ? Measures.DELIVERED
            : Measures.find(trafficClass + "/delivered").orElseThrow();
    this.inTime =
        trafficClass.isEmpty()
            ? Measures.DELIVERED_WITHIN
            : Measures.find(trafficClass + "/in-time").orElseThrow();
    this.counter = new InTimeCounter(slotNanos);
  }

  /** Takes a slot that has been added to {@code batch}. */
  void add(SlotRecord whole, Tally batch) {
    SlotRecord slot = trafficClass.isEmpty() ? whole : whole.ofClass(trafficClass);
    // A batch counts as delivered all but its abandoned packets. Otherwise those that only wait for
    // the next batch would widen the interval. finish corrects the total.
    SlotRecord.Packets packets = slot.packets();
    int unsettled = packets.generated() - packets.abandoned() - packets.delivered();
    batch.add(delivered, unsettled, 0);
    generated += packets.generated();
    pending += unsettled;
    abandoned += packets.abandoned();
    if (packets.allowedNanos() > 0) {
      InTimeCounter.PacketCount judged = counter.add(slot);
      batch.add(
          inTime, judged.inTime() - packets.inTime(), judged.generated() - packets.generated());
    }
  }

  /** Packets still pending count against the batches in proportion. */
  void finish(List<Tally> batches, long firstSlot, long lastSlot) {
    // After a warm-up only the backlog's growth counts, and the share stays between 0 and 1.
    long growth = Math.min(Math.max(pending, 0), generated - abandoned);
    double generatedSoFar = 0;
    double chargedSoFar = 0;
    long slots = lastSlot + 1 - firstSlot;
    for (int i = 0; i < batches.size(); i++) {
      Tally batch = batches.get(i);
      generatedSoFar += batch.sums().of(delivered).denominator();
      double charged = Math.rint(growth * generatedSoFar / Math.max(generated, 1));
      batch.add(delivered, chargedSoFar - charged, 0);
      chargedSoFar = charged;
      if (!trafficClass.isEmpty()) {
        InTimeCounter.PacketCount late =
            counter.judgeUpTo(
                Math.min(
                    firstSlot + (i + 1) * slots / batches.size(),
                    lastSlot - slots / UNJUDGED_PART));
        batch.add(inTime, late.inTime(), late.generated());
      }
    }
  }
}
