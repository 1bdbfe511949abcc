package dev.grantfree.linalg;

import dev.grantfree.core.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * Aᵀ of a real A with sixteen bits an entry. The product with one observation goes at the pace at
 * which the matrix is read, so this halves its time. Its error is about 90 dB below the
 * observation: far below any usual noise, but not below none. Safe to share.
 *
 * <p>For each panel of columns, each row of A is a run of ints. An int's top half is an entry of
 * the panel's first half, and its bottom half the matching one of the second. Each column has a
 * scale.
 */
public final class CoarseAdjoint {
  /** A residual with less than this share of the observation's energy needs the exact product. */
  public static final double LEAST_RESIDUAL_SHARE = 1e-6;

  // A smaller matrix stays in a core's own cache.
  private static final int FEWEST_ENTRIES = 1 << 18;
  private static final int HALF = Operand.PANEL / 2;
  private static final int ALIGNING_START = 12;

  private final int[] packed;
  private final float[] scales;
  private final int rows;
  private final Scratch sums = new Scratch(Operand.PANEL);

  private CoarseAdjoint(Matrix matrix) {
    this.rows = matrix.rows();
    this.scales = new float[matrix.columns()];
    this.packed =
        new int[ALIGNING_START + (scales.length + Operand.PANEL - 1) / Operand.PANEL * HALF * rows];
    // Falling, as a top half is rounded for the bottom half that it is read with.
    for (int column = scales.length - 1; column >= 0; column--) {
      pack(matrix, column);
    }
  }

  /** Null where it would not pay. */
  public static @Nullable CoarseAdjoint of(Matrix matrix, int planes) {
    return planes == 1 && matrix.data().length >= FEWEST_ENTRIES ? new CoarseAdjoint(matrix) : null;
  }

  /** Writes about Aᵀy, and returns the multiply-adds. */
  public long multiply(float[] y, int from, float[] out, int to) {
    float[] panel = sums.get();
    for (int first = 0; first < scales.length; first += Operand.PANEL) {
      Floats.ARITHMETIC.multiplyHalves(
          packed, ALIGNING_START + first / 2 * rows, rows, y, from, panel);
      for (int i = 0; i < Math.min(Operand.PANEL, scales.length - first); i++) {
        out[to + first + i] = panel[i] * scales[first + i];
      }
    }
    return (long) rows * scales.length;
  }

  private void pack(Matrix matrix, int column) {
    float largest = Float.MIN_NORMAL * Integer.MAX_VALUE;
    for (int row = 0; row < rows; row++) {
      largest = Math.max(largest, Math.abs(matrix.real(row, column)));
    }
    double level = largest / (Short.MAX_VALUE - 1.0);
    scales[column] = (float) (level / (1 << Short.SIZE));
    boolean top = column % Operand.PANEL < HALF;
    int at = ALIGNING_START + column / Operand.PANEL * HALF * rows + column % HALF;
    for (int row = 0; row < rows; row++, at += HALF) {
      double levels = matrix.real(row, column) / level;
      packed[at] |=
          top
              ? (int) Math.round(levels - packed[at] / (double) (1 << Short.SIZE)) << Short.SIZE
              : (int) Math.round(levels) & 0xffff;
    }
  }
}
