package dev.grantfree.receiver;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A detector that is ready to run in the cell that it believes in.
 *
 * @param model its parameters, if it has any
 */
public record TrainedDetector(
    ReceiverBelief belief, @Nullable DetectorModel model, Supplier<Recovery> recoveries) {
  public static TrainedDetector of(ReceiverBelief belief, DetectorModel model) {
    return new TrainedDetector(belief, model, () -> model.newRecovery(belief));
  }

  /** A recovery for one thread. */
  public Recovery newRecovery() {
    return recoveries.get();
  }
}
