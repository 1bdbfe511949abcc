package dev.grantfree.receiver.estimation;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.core.SparseRows;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Picks the value of a baseline's constant that gives the least error on synthetic slots. */
public final class Tuning {
  private static final int VALIDATION_OVER_TUNING_SLOTS = 6;

  private Tuning() {}

  /** Makes recoveries with the best of {@code constants}. */
  public static Supplier<Recovery> best(
      ReceiverBelief belief,
      Progress progress,
      DoubleFunction<Recovery> with,
      double... constants) {
    Dimensions dimensions = belief.dimensions();
    int slots = belief.usualSlots() / VALIDATION_OVER_TUNING_SLOTS;
    ReceiverBelief ofTuning =
        belief.with(belief.conditionsWithSenders(), Rng.split(belief.seed(), "tuning"));
    Decision decision = new Decision(dimensions);
    int best = 0;
    double leastError = Double.POSITIVE_INFINITY;
    for (int i = 0; i < constants.length; i++) {
      Recovery recovery = with.apply(constants[i]);
      double error = 0;
      for (int slot = 0; slot < slots; slot++) {
        Transmission sent = ofTuning.draw(ofTuning.conditions(), "validation", slot);
        recovery.recover(sent.observation(), decision);
        error += errorAtUnitGains(belief, sent.signal(), decision.signal());
      }
      progress.stepped((i + 1.0) / constants.length, Math.sqrt(error / slots));
      if (error < leastError) {
        leastError = error;
        best = i;
      }
    }
    double chosen = constants[best];
    return () -> with.apply(chosen);
  }

  /** Without the gains, only the strongest devices would count. This uses up the estimate. */
  private static double errorAtUnitGains(ReceiverBelief belief, SparseRows truth, Matrix estimate) {
    truth.addTo(-1, estimate.data(), 0, estimate.rows());
    return IntStream.range(0, estimate.rows())
        .mapToDouble(column -> estimate.rowEnergy(column) / belief.gain(column))
        .sum();
  }
}
