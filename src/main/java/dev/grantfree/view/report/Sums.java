package dev.grantfree.view.report;

import dev.grantfree.measure.Outcome;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.SlotScore;

/** Counts over some slots. A ratio with no samples is NaN. */
final class Sums {
  private long slots;
  private long onTime;
  private long late;
  private long senders;
  private long heard;
  private long recoveredSenders;
  private long missed;
  private long falseAlarms;
  private double errorEnergy;
  private double signalEnergy;

  void add(SlotRecord slot) {
    slots++;
    senders += slot.senders().length;
    SlotScore score = slot.score();
    if (score == null) {
      return;
    }
    if (slot.outcome() == Outcome.ON_TIME) {
      onTime++;
      heard += slot.senders().length - score.missed().length;
    } else {
      late++;
    }
    recoveredSenders += slot.senders().length;
    missed += score.missed().length;
    falseAlarms += score.falseAlarms().length;
    errorEnergy += score.errorEnergy();
    signalEnergy += score.signalEnergy();
  }

  void add(Sums other) {
    slots += other.slots;
    onTime += other.onTime;
    late += other.late;
    senders += other.senders;
    heard += other.heard;
    recoveredSenders += other.recoveredSenders;
    missed += other.missed;
    falseAlarms += other.falseAlarms;
    errorEnergy += other.errorEnergy;
    signalEnergy += other.signalEnergy;
  }

  double sendersPerSlot() {
    return (double) senders / slots;
  }

  /** Senders that were missed, or whose slot was not on time. */
  double unheardPerSlot() {
    return (double) (senders - heard) / slots;
  }

  double lateShare() {
    return (double) late / slots;
  }

  /** Failed slots count too: neither kind has a result. */
  double droppedShare() {
    return (double) (slots - onTime - late) / slots;
  }

  double missedShare() {
    return (double) missed / recoveredSenders;
  }

  double nmseDb() {
    return signalEnergy > 0 ? 10 * Math.log10(errorEnergy / signalEnergy) : Double.NaN;
  }

  Rates rates(int devices) {
    double silent = (double) (onTime + late) * devices - recoveredSenders;
    return new Rates(
        (double) onTime / slots, missedShare(), falseAlarms / silent, falseAlarms, nmseDb());
  }
}
