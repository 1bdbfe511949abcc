package dev.grantfree.linalg;

import dev.grantfree.core.Dictionary;

/** The left side of a {@link Multiplier}'s products. Safe to share. */
public sealed interface LinearMap permits Operand, Transform, Transform.Adjoint {
  int rows();

  int columns();

  /** Floats per entry: 1 if real, 2 if complex. */
  int parts();

  /** The real multiply-adds of a product with one dense column. */
  long work();

  /** A view, without a copy. */
  static LinearMap of(Dictionary matrix) {
    return matrix instanceof Transform transform ? transform : Operand.of(matrix.toMatrix());
  }
}
