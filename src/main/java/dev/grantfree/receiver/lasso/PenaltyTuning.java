package dev.grantfree.receiver.lasso;

import dev.grantfree.core.Rng;
import dev.grantfree.radio.Transmission;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Preparation;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.Schedule;
import dev.grantfree.receiver.estimation.Compressed;
import dev.grantfree.receiver.unfolded.StartingModels;
import dev.grantfree.receiver.unfolded.layers.Refitted;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;

/** Finds the LASSO penalty of least error, on synthetic slots of its own. */
final class PenaltyTuning {
  // The penalty is tried at these multiples of the threshold that training starts from.
  private static final double[] FACTORS = {0.75, 0.88, 1, 1.12, 1.3};
  private static final int VALIDATION_OVER_TUNING_SLOTS = 6;

  private PenaltyTuning() {}

  static Supplier<Recovery> tuned(Configuration asked, Preparation setting) {
    DoubleFunction<Recovery> withPenalty =
        penalty ->
            Compressed.of(
                setting.kernel(),
                kernel ->
                    Refitted.of(
                        new Fista(kernel, asked.layers(), penalty), kernel, asked.refitRounds()));
    double best = best(withPenalty, setting);
    return () -> withPenalty.apply(best);
  }

  private static double best(DoubleFunction<Recovery> withPenalty, Preparation setting) {
    Uplink uplink = setting.kernel().uplink();
    double usual = StartingModels.forTraining(setting.kernel(), Schedule.exact(1)).lambda()[0];
    int slots = setting.usualSlots() / VALIDATION_OVER_TUNING_SLOTS;
    long seed = Rng.split(setting.seed(), "tuning");
    Decision decision = new Decision(uplink);
    double best = usual;
    double leastError = Double.POSITIVE_INFINITY;
    for (int i = 0; i < FACTORS.length; i++) {
      Recovery recovery = withPenalty.apply(FACTORS[i] * usual);
      double error = 0;
      for (int slot = 0; slot < slots; slot++) {
        Transmission sent =
            uplink.draw(setting.conditionsWithSenders(), Rng.of(seed, "validation", slot));
        recovery.recover(sent.observation(), decision);
        error += sent.signal().squaredError(decision.signal());
      }
      setting.progress().stepped((i + 1.0) / FACTORS.length, Math.sqrt(error / slots));
      if (error < leastError) {
        leastError = error;
        best = FACTORS[i] * usual;
      }
    }
    return best;
  }
}
