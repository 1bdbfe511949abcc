package dev.grantfree.linalg;

import dev.grantfree.core.Matrix;

/**
 * Σ⁻¹ as WᴴW (Potter's square root), under rank-one changes of Σ. Updated directly, Σ⁻¹ soon stops
 * being positive in floats. W and Wᴴ are both kept, with columns of whole vectors. One instance
 * belongs to one thread.
 */
public final class InverseRoot {
  private static final int PADDING = 16;
  private static final double LEAST_FACTOR = 1e-4;

  private final int size;
  private final int parts;
  private final int padded;
  private final Multiplier multiplier;
  private final Operand root;
  private final Operand adjoint;
  private final float[] whitened;
  private final float[] filter;
  private float q;

  /** Unless it is one of many, it is worth a megabyte or two to align it. */
  public InverseRoot(int size, boolean complex, boolean oneOfMany, Multiplier multiplier) {
    this.size = size;
    this.parts = complex ? 2 : 1;
    this.padded = (size + PADDING - 1) & -PADDING;
    this.multiplier = multiplier;
    this.root = square(oneOfMany);
    this.adjoint = square(oneOfMany);
    this.whitened = new float[parts * padded];
    this.filter = new float[parts * padded];
  }

  /** Starts from W, which is lower triangular, and writes Wᴴ to {@code upper}. */
  public void set(Matrix lower, Matrix upper) {
    for (int j = 0; j < size; j++) {
      for (int i = 0; i < size; i++) {
        upper.set(j, i, lower.real(i, j), -lower.imaginary(i, j));
      }
    }
    for (int plane = 0; plane < size * parts; plane++) {
      System.arraycopy(lower.data(), plane * size, root.data, root.planeStart(0, plane), size);
      System.arraycopy(
          upper.data(), plane * size, adjoint.data, adjoint.planeStart(0, plane), size);
    }
  }

  /** Turns to the vector a, and returns aᴴΣ⁻¹a. */
  public float turnTo(float[] vector) {
    multiplier.multiply(root, vector, 0, parts, whitened, 0);
    multiplier.multiplyPart(adjoint, size, whitened, 0, padded, parts, filter, 0);
    q = Floats.dot(whitened, 0, whitened, 0, whitened.length);
    return q;
  }

  /** Writes {@code left} × Σ⁻¹a. */
  public void multiplyFilter(Operand left, float[] out) {
    multiplier.multiplyPart(left, size, filter, 0, padded, parts, out, 0);
  }

  /** Σ gains change · aaᴴ. */
  public void add(double change) {
    if (q > 0) {
      // Rounding must not make Σ singular: a NaN would stay in the padding for all later slots.
      float scale = (float) ((1 / Math.sqrt(Math.max(1 + change * q, LEAST_FACTOR)) - 1) / q);
      multiplier.addRankOne(scale, Operand.over(whitened, padded, 1, parts), filter, root);
      multiplier.addRankOne(scale, Operand.over(filter, padded, 1, parts), whitened, adjoint);
    }
  }

  private Operand square(boolean oneOfMany) {
    int floats = padded * size * parts;
    return oneOfMany
        ? Operand.over(new float[floats], padded, size, parts)
        : Operand.aligned(Operand.newAligned(floats), padded, size, parts);
  }
}
