package dev.grantfree.receiver.external;

import dev.grantfree.core.Matrix;
import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.radio.ColumnLayout;
import java.util.Optional;
import java.util.OptionalLong;

/** A user's detector, as a script or a Java class, prepared for one cell and one thread. */
@FunctionalInterface
public interface OwnDetector {

  /**
   * What a detector made of one observation, not yet checked against the cell's sizes.
   *
   * @param scores for each device or for each column
   * @param work its multiply-adds; empty if the detector did not state them
   */
  record DetectorOutput(double[] scores, Optional<NumericArray> signal, OptionalLong work) {
    /** The index of a device's highest score. */
    int bestScore(int device, ColumnLayout layout) {
      if (scores.length == layout.devices()) {
        return device;
      }
      int best = layout.firstColumn(device);
      for (int column = best + 1; column < layout.endColumn(device); column++) {
        best = scores[column] > scores[best] ? column : best;
      }
      return best;
    }
  }

  /**
   * {@code first} says that a sequence of slots begins, so that a detector with a state must forget
   * it.
   */
  DetectorOutput detect(Matrix observation, long slot, boolean first);
}
