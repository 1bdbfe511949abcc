package dev.grantfree.receiver;

import dev.grantfree.receiver.unfolded.Model;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An algorithm that is ready to run.
 *
 * @param model its parameters, if it is one of the ISTA family
 * @param believing makes the same algorithm and model for another belief about the cell
 */
public record TrainedDetector(
    @Nullable Model model,
    Supplier<Recovery> recoveries,
    Function<Preparation, TrainedDetector> believing) {
  public static TrainedDetector of(Preparation believed, Model model) {
    return new TrainedDetector(
        model,
        () -> model.newRecovery(believed.kernel(), believed.conditions()),
        other -> of(other, model));
  }

  /** One that holds no belief. */
  public static TrainedDetector of(Supplier<Recovery> recoveries) {
    return new TrainedDetector(null, recoveries, other -> of(recoveries));
  }

  /** A recovery for one thread. */
  public Recovery newRecovery() {
    return recoveries.get();
  }
}
