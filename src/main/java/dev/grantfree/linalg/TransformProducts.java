package dev.grantfree.linalg;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import java.util.Arrays;

/** A {@link Multiplier}'s products with the columns of a {@link Transform}. */
final class TransformProducts {
  private static final int COLUMNS_AT_ONCE = 4;
  // Working out one entry of a column takes about as long as this many of an FFT's multiply-adds.
  private static final int ENTRY_COST = 4;

  private final Transform transform;
  private final Operand block;
  private final float[] image;
  private float[] dense = new float[0];

  TransformProducts(Transform transform) {
    this.transform = transform;
    this.block = Operand.of(Matrix.zeros(transform.rows(), COLUMNS_AT_ONCE, true));
    this.image = new float[2 * transform.rows()];
  }

  /** Whether a product with these rows is quicker column by column than by the fast algorithm. */
  boolean byColumns(SparseRows right) {
    return (long) ENTRY_COST * right.size() * transform.rows()
        < right.planes() / 2 * transform.work();
  }

  /**
   * Holds the columns from {@code first} on, or as many as it has room for, until the next call.
   */
  Operand columns(int[] columns, int first, int end) {
    for (int k = first; k < Math.min(end, first + COLUMNS_AT_ONCE); k++) {
      transform.writeColumn(columns[k], block.data, block.planeStart(k - first, 0));
    }
    return block;
  }

  /** Holds this column at {@code place}, and leaves the other places alone. */
  Operand column(int column, int place) {
    transform.writeColumn(column, block.data, block.planeStart(place, 0));
    return block;
  }

  /** {@code out += factor × A × right}, by the fast algorithm. */
  void addProduct(float factor, SparseRows right, float[] out, int to) {
    int columns = transform.columns();
    if (dense.length == 0) {
      dense = new float[2 * columns];
    }
    for (int p = 0; p < right.planes(); p += 2) {
      Arrays.fill(dense, 0);
      for (int k = 0; k < right.size(); k++) {
        dense[right.columns()[k]] = right.values()[k * right.planes() + p];
        dense[columns + right.columns()[k]] = right.values()[k * right.planes() + p + 1];
      }
      transform.forward(dense, 0, image, 0);
      Floats.addScaled(factor, image, 0, out, to + p * transform.rows(), image.length);
    }
  }
}
