package dev.grantfree.adapt.trainer;

import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.measure.TrainerRound;
import org.jspecify.annotations.Nullable;

/**
 * What a round of the trainer came to.
 *
 * @param catalogue to be put in service; the one already there if nothing changed
 * @param history to be handed to the cell's next round
 * @param learned null unless the catalogue believes in new figures of the devices or the channel
 * @param accepted whether a model was replaced, or something was learned
 * @param failed whether the round crashed
 */
public record TrainingResult(
    Catalogue catalogue,
    DeviceHistory history,
    TrainerRound.@Nullable Learned learned,
    boolean accepted,
    boolean failed) {
  public static TrainingResult failure(TrainingRequest request) {
    return new TrainingResult(request.inService(), request.history(), null, false, true);
  }

  /** The best validated NMSE, not in dB; missed detection for an algorithm that only detects. */
  public double loss() {
    return catalogue.leastError();
  }
}
