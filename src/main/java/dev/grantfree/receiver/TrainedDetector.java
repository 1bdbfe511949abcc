package dev.grantfree.receiver;

import dev.grantfree.receiver.unfolded.Model;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An algorithm that is ready to run.
 *
 * @param model its parameters, if it is one of the ISTA family
 */
public record TrainedDetector(@Nullable Model model, Supplier<Recovery> recoveries) {
  public static TrainedDetector of(Preparation believed, Model model) {
    return new TrainedDetector(
        model, () -> model.newRecovery(believed.kernel(), believed.conditions()));
  }

  public static TrainedDetector of(Supplier<Recovery> recoveries) {
    return new TrainedDetector(null, recoveries);
  }

  /** A recovery for one thread. */
  public Recovery newRecovery() {
    return recoveries.get();
  }
}
