package dev.grantfree.radio;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import java.util.Optional;

/**
 * Small-scale fading. A model only draws coefficients; {@link SlotGenerator} applies them, with the
 * gains, delays and impairments. Write a model as a record: its text names it in the cache of
 * trained models.
 */
public interface ChannelModel {

  /** Stands for the number of a slot that is drawn by itself, independent of all others. */
  long INDEPENDENT_SLOT = -1;

  /** Whether pilots, fading and noise are complex. */
  boolean complex();

  /** Whether a coefficient differs between the positions of one slot. */
  default boolean variesOverPilot() {
    return false;
  }

  /**
   * Whether a device's fading lasts from slot to slot. It then gets the same random stream in each.
   */
  default boolean hasMemory() {
    return false;
  }

  /**
   * P, if an antenna's coefficients are P times independent Gaussian values of variance 1. It has
   * the rows that {@link #draw} fills. Only such fading can be {@link TiltedSlots tilted}.
   */
  default Optional<Matrix> gaussianPaths() {
    return Optional.empty();
  }

  /** The model that draws these senders in this slot, for one that draws them all at once. */
  default ChannelModel inSlot(int[] senders, long slot, long seed) {
    return this;
  }

  /**
   * Draws one sender's channel, with a mean power of 1 in each entry.
   *
   * @param slot its number in the run, or {@link #INDEPENDENT_SLOT}
   * @param coefficients has a column for each antenna. It has one row, or a row for each position
   *     of the {@link ResourceGrid} if the channel {@link #variesOverPilot}.
   */
  void draw(int device, long slot, Rng rng, Matrix coefficients);
}
