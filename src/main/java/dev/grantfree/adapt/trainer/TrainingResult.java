package dev.grantfree.adapt.trainer;

import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.radio.Conditions;
import java.util.Optional;

/**
 * What a round of the trainer came to.
 *
 * @param catalogue to be put in service; the one already there if nothing changed
 * @param estimate of the cell's state; empty if the observations gave none
 * @param swaps the models that a better one has replaced
 * @param failed whether the round crashed
 */
public record TrainingResult(
    Catalogue catalogue, Optional<Conditions> estimate, int swaps, boolean failed) {
  public static TrainingResult failure(TrainingRequest round) {
    return new TrainingResult(round.inService(), Optional.empty(), 0, true);
  }

  public boolean accepted() {
    return swaps > 0;
  }

  /** The best validated NMSE, not in dB; missed detection for an algorithm that only detects. */
  public double loss() {
    return catalogue.leastError();
  }
}
