package dev.grantfree.receiver.unfolded.layers;

import dev.grantfree.receiver.unfolded.Model;
import java.util.List;

/**
 * What a {@link ThresholdRule} does in the two halves of a layer. One instance belongs to one
 * thread.
 */
sealed interface Shrinkage permits SoftShrinkage, PosteriorShrinkage {
  /** Readies an iterate for its first layer. */
  default void start(Iterate iterate) {}

  /** Gathers what the observations say of the devices: of all on a {@code sweep}. */
  void correlate(Correlator correlator, boolean sweep, List<Iterate> group, float[] correlations);

  /** Shrinks that to the iterate's next signal. An exact layer also renews any shortlist. */
  void step(Model model, int layer, Iterate iterate, float[] correlations);

  /** Scores the devices, straight after the iterate's last step. */
  void finish(Model model, Iterate iterate, float[] scores);
}
