package dev.grantfree.receiver.estimation;

import dev.grantfree.core.Rng;
import dev.grantfree.radio.Transmission;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Preparation;
import dev.grantfree.receiver.Recovery;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;

/** Finds the constant that gives a baseline its least error, on synthetic slots of its own. */
public final class Tuning {
  private static final int VALIDATION_OVER_TUNING_SLOTS = 6;

  private Tuning() {}

  /** Makes recoveries with the best of {@code constants}. */
  public static Supplier<Recovery> best(
      Preparation setting, DoubleFunction<Recovery> with, double... constants) {
    Uplink uplink = setting.kernel().uplink();
    int slots = setting.usualSlots() / VALIDATION_OVER_TUNING_SLOTS;
    long seed = Rng.split(setting.seed(), "tuning");
    Decision decision = new Decision(uplink);
    int best = 0;
    double leastError = Double.POSITIVE_INFINITY;
    for (int i = 0; i < constants.length; i++) {
      Recovery recovery = with.apply(constants[i]);
      double error = 0;
      for (int slot = 0; slot < slots; slot++) {
        Transmission sent =
            uplink.draw(setting.conditionsWithSenders(), Rng.of(seed, "validation", slot));
        recovery.recover(sent.observation(), decision);
        error += sent.signal().squaredError(decision.signal());
      }
      setting.progress().stepped((i + 1.0) / constants.length, Math.sqrt(error / slots));
      if (error < leastError) {
        leastError = error;
        best = i;
      }
    }
    double chosen = constants[best];
    return () -> with.apply(chosen);
  }
}
