package dev.grantfree.study.sweep;

import dev.grantfree.core.SparseRows;
import dev.grantfree.link.Validation;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.Decision;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Recovers independent slots, and holds each result against the truth. */
final class MonteCarlo {
  private static final int BATCH = 8;

  /** However many errors there are, an interval from fewer slots would be too rough. */
  private static final int FEWEST_SLOTS = 64;

  /** Keeps an exact recovery's NMSE finite, at −200 dB. */
  private static final double LEAST_ERROR = 1e-20;

  private MonteCarlo() {}

  static TrialResult run(TrialReceiver receiver, long enoughErrors) {
    double threshold = threshold(receiver);
    long most = receiver.scenario().slots().orElseThrow();
    List<Decision> estimates =
        Stream.generate(() -> new Decision(receiver.uplink())).limit(BATCH).toList();
    Tally tally = new Tally();
    long done = 0;
    while (done < most && !(done >= FEWEST_SLOTS && hasEnough(tally, enoughErrors))) {
      List<Transmission> slots =
          LongStream.range(done, Math.min(done + BATCH, most)).mapToObj(receiver::slot).toList();
      receiver.recoverAll(slots, estimates);
      for (int i = 0; i < slots.size(); i++) {
        score(slots.get(i).signal(), estimates.get(i), threshold, tally);
      }
      done += slots.size();
    }
    return tally.result(done);
  }

  /** Calibrated as a live receiver does it, on slots of its own. */
  private static double threshold(TrialReceiver receiver) {
    return Validation.of(
            receiver.recovery(),
            receiver.setting(),
            receiver.scenario().receiver().falseAlarm(),
            receiver.setting().usualSlots())
        .threshold();
  }

  private static boolean hasEnough(Tally tally, long enoughErrors) {
    return enoughErrors > 0 && tally.sumOf(Measure.MISSED_DETECTION).sumA() >= enoughErrors;
  }

  private static void score(SparseRows truth, Decision estimate, double threshold, Tally tally) {
    int devices = estimate.scores().length;
    estimate.detect(threshold);
    int[] found = estimate.detected();
    int detected = found.length;
    int hits = 0;
    for (int k = 0; k < truth.size(); k++) {
      hits += Arrays.binarySearch(found, 0, detected, truth.devices()[k]) >= 0 ? 1 : 0;
    }
    tally.add(Measure.MISSED_DETECTION, truth.size() - hits, truth.size());
    tally.add(Measure.FALSE_ALARM, detected - hits, devices - truth.size());
    tally.add(Measure.MULTIPLY_ADDS, (double) estimate.work(), 1);
    tally.add(Measure.BLOWN_UP, estimate.status() == Decision.Status.RECOVERED ? 0 : 1, 1);
    if (estimate.hasSignal()) {
      double error = Math.max(truth.squaredError(estimate.signal()), LEAST_ERROR * truth.energy());
      tally.add(Measure.NMSE_DB, error, truth.energy());
    }
  }
}
