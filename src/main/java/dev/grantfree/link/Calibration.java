package dev.grantfree.link;

import dev.grantfree.core.SparseRows;
import dev.grantfree.receiver.Decision;
import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;

/** Finds a detection threshold from the highest scores of devices that did not send. */
final class Calibration {
  // With fewer false alarms than this to count, the tail is extrapolated.
  private static final int FEWEST_ALARMS = 50;

  private final double falseAlarm;
  private final long capacity;
  private final PriorityQueue<Float> highest = new PriorityQueue<>();
  private final List<Float> ofSenders = new ArrayList<>();
  private float lowestKept = Float.NEGATIVE_INFINITY;
  private long count;

  Calibration(double falseAlarm, long mostScores) {
    this.falseAlarm = falseAlarm;
    this.capacity = Math.max(FEWEST_ALARMS, (long) (falseAlarm * mostScores)) + 1;
  }

  /** Takes one slot's scores. A sender whose delay is mistaken counts as scoring zero. */
  void add(SparseRows truth, Decision decision) {
    int[] senders = decision.layout().devicesOf(truth.support());
    float[] scores = decision.deviceScores();
    for (int device = 0, sender = 0; device < scores.length; device++) {
      if (sender < senders.length && senders[sender] == device) {
        ofSenders.add(
            decision.bestColumn(device) == truth.columns()[sender++] ? scores[device] : 0);
      } else {
        add(scores[device]);
      }
    }
  }

  /** Whether the scores so far should hold a few false alarms, and so give a rough threshold. */
  boolean hasCountedAlarms() {
    return falseAlarm * count >= 3;
  }

  int senders() {
    return ofSenders.size();
  }

  double missed(double threshold) {
    return (double) ofSenders.stream().filter(score -> score <= threshold).count()
        / Math.max(ofSenders.size(), 1);
  }

  void add(float score) {
    count++;
    if (score > lowestKept) {
      highest.add(score);
      if (highest.size() > capacity) {
        lowestKept = highest.remove();
      }
    }
  }

  /** The score that a silent device exceeds at the false-alarm rate. */
  double threshold() {
    double[] rising = highest.stream().mapToDouble(Float::doubleValue).sorted().toArray();
    if (rising.length == 0) {
      return 0;
    }
    double allowed = falseAlarm * count;
    int above = (int) Math.min(Math.max(allowed, FEWEST_ALARMS), rising.length - 1);
    double base = rising[rising.length - 1 - above];
    if (allowed >= above) {
      return base;
    }
    // An exponential tail, fitted by its median so that a few wild scores do not bend it.
    double meanExcess = (rising[rising.length - 1 - above / 2] - base) / Math.log(2);
    return base + meanExcess * Math.log(above / allowed);
  }
}
