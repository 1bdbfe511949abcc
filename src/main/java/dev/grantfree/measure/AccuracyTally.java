package dev.grantfree.measure;

/** Adds up the scores of one cell's slots. */
final class AccuracyTally {
  private final int devices;
  private final Rings rings;
  private final Margins margins = Margins.empty();
  private final long[] sendersByRing;
  private final long[] missedByRing;
  private double errorEnergy;
  private double signalEnergy;
  private long senders;
  private long missed;
  private long silent;
  private long falseAlarms;

  AccuracyTally(int devices, Rings rings) {
    this.devices = devices;
    this.rings = rings;
    this.sendersByRing = rings.newCounts();
    this.missedByRing = rings.newCounts();
  }

  void add(int[] slotSenders, SlotScore score) {
    errorEnergy += score.errorEnergy();
    signalEnergy += score.signalEnergy();
    senders += slotSenders.length;
    missed += score.missed().length;
    silent += devices - slotSenders.length;
    falseAlarms += score.falseAlarms().length;
    margins.add(score.margins());
    rings.count(slotSenders, sendersByRing);
    rings.count(score.missed(), missedByRing);
  }

  Accuracy total() {
    return new Accuracy(
        errorEnergy,
        signalEnergy,
        senders,
        missed,
        silent,
        falseAlarms,
        Margins.empty().plus(margins),
        rings.bands(sendersByRing, missedByRing));
  }
}
