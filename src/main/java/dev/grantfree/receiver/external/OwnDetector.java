package dev.grantfree.receiver.external;

import dev.grantfree.core.Matrix;
import dev.grantfree.io.matrix.NumericArray;
import java.util.Optional;
import java.util.OptionalLong;

/** A user's detector, as a script or a Java class, prepared for one cell and one thread. */
@FunctionalInterface
public interface OwnDetector {

  /**
   * What a detector made of one observation, not yet checked against the cell's sizes.
   *
   * @param scores from zero up, for each device or for each column
   */
  record DetectorOutput(double[] scores, Optional<NumericArray> signal, OptionalLong work) {}

  DetectorOutput detect(Matrix observation);
}
