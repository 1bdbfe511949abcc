package dev.grantfree.study.sweep;

import dev.grantfree.measure.Outcome;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.SlotScore;
import java.util.ArrayList;
import java.util.List;

/**
 * One cell's slots in 16 to 32 consecutive batches. Queues and retries tie a slot to its
 * neighbours, so only long batches count as independent samples. A run's length may be unknown
 * beforehand: batches merge in pairs as it goes on.
 */
final class SlotBatches {
  private static final int MOST_BATCHES = 32;
  private static final double NANOS_PER_MILLI = 1e6;

  private final int devices;
  private List<Tally> batches = new ArrayList<>();
  private long batchLength = 1;
  private long slots;
  private long generated;
  private long pending;
  private long lastSlot = -1;

  SlotBatches(int devices) {
    this.devices = devices;
  }

  void add(SlotRecord slot) {
    Tally batch = currentBatch();
    slots++;
    SlotRecord.Packets packets = slot.packets();
    double elapsed = (double) (slot.slot() - lastSlot); // More than one after a skipped silence.
    lastSlot = slot.slot();
    batch.add(Measure.ON_TIME, slot.outcome() == Outcome.ON_TIME ? 1 : 0, 1);
    // Counted by its losses: a packet that is delivered in the next batch is no sign of chance.
    batch.add(Measure.DELIVERED, packets.generated() - packets.abandoned(), packets.generated());
    generated += packets.generated();
    pending += packets.generated() - packets.abandoned() - packets.delivered();
    batch.add(Measure.OFFERED_PER_SLOT, packets.generated(), elapsed);
    batch.add(Measure.DELIVERED_PER_SLOT, packets.delivered(), elapsed);
    SlotScore score = slot.score();
    if (score != null) {
      int senders = slot.senders().length;
      batch.add(Measure.LATENCY_MS, slot.timing().latencyNanos() / NANOS_PER_MILLI, 1);
      batch.add(Measure.NMSE_DB, score.errorEnergy(), score.signalEnergy());
      batch.add(Measure.MISSED_DETECTION, score.missed().length, senders);
      batch.add(Measure.FALSE_ALARM, score.falseAlarms().length, devices - senders);
    }
  }

  /** Call once, at the end. Packets still pending count against the batches in proportion. */
  void addTo(Tally run) {
    double generatedSoFar = 0;
    double chargedSoFar = 0;
    for (Tally batch : batches) {
      generatedSoFar += batch.sumOf(Measure.DELIVERED).sumB();
      double charged = Math.rint(pending * generatedSoFar / Math.max(generated, 1));
      batch.add(Measure.DELIVERED, chargedSoFar - charged, 0);
      chargedSoFar = charged;
      run.addAsOne(batch);
    }
  }

  private Tally currentBatch() {
    if (slots == MOST_BATCHES * batchLength) {
      List<Tally> merged = new ArrayList<>();
      for (int i = 0; i < MOST_BATCHES; i += 2) {
        batches.get(i).addAsOne(batches.get(i + 1));
        merged.add(batches.get(i));
      }
      batches = merged;
      batchLength *= 2;
    }
    if (slots % batchLength == 0) {
      batches.add(new Tally());
    }
    return batches.get(batches.size() - 1);
  }
}
