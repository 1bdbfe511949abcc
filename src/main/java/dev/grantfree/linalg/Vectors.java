package dev.grantfree.linalg;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The widest float vectors of this processor. */
final class Vectors {
  static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  static final int LANES = SPECIES.length();

  private static final float[] ZEROS_THEN_ONES = new float[2 * LANES];

  static {
    Arrays.fill(ZEROS_THEN_ONES, LANES, 2 * LANES, 1);
  }

  private Vectors() {}

  /** One in the last {@code count} lanes, and zero in the others. */
  static FloatVector lastLanes(int count) {
    return load(ZEROS_THEN_ONES, count);
  }

  static FloatVector load(float[] array, int index) {
    return FloatVector.fromArray(SPECIES, array, index);
  }

  static FloatVector spread(float value) {
    return FloatVector.broadcast(SPECIES, value);
  }
}
