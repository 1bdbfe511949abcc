package dev.grantfree.receiver.unfolded.paper;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.linalg.LinearMap;
import dev.grantfree.linalg.Operand;
import dev.grantfree.linalg.Spectrum;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.unfolded.model.Schedule;
import java.util.List;

/**
 * Slots that share one A, and one S of each kind and size.
 *
 * @param seed from which the sketches are drawn
 */
public record MiniBatch(Matrix pilots, Dimensions dimensions, List<Transmission> slots, long seed) {

  /** 1/λmax(AᴴA), which the paper gives ISTA as both η and λ. */
  public double classicStep() {
    return 1 / Spectrum.largestEigenvalue(LinearMap.of(pilots), Operand.adjointOf(pilots));
  }

  /** S of a sketched {@code layer}, entry by entry. */
  public Matrix sketchMatrix(Schedule schedule, int layer) {
    return sketchMatrix(Projection.of(schedule, layer, dimensions.pilotLength()));
  }

  Matrix sketchMatrix(Projection projection) {
    return projection.draw(dimensions.pilotLength(), Rng.of(seed, "sketch", projection.rows()));
  }

  /** The slots' observations side by side. */
  Matrix observations() {
    Matrix all =
        Matrix.zeros(
            dimensions.pilotLength(), slots.size() * dimensions.antennas(), dimensions.complex());
    for (int slot = 0; slot < slots.size(); slot++) {
      float[] values = slots.get(slot).observation().data();
      System.arraycopy(values, 0, all.data(), slot * values.length, values.length);
    }
    return all;
  }
}
