package dev.grantfree.linalg;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Solves small Hermitian positive semi-definite systems, real or complex, as L Lᴴ.
 *
 * <p>An unknown whose column depends on earlier ones is set to zero. One solver belongs to one
 * thread, and allocates nothing once it has met a size.
 */
public final class Cholesky {
  // Columns are padded with zeros to whole vectors, so that no loop has a slow end.
  static final int PADDING = 32;
  private static final float SMALLEST_PIVOT = 1e-5f;
  static final int PLANES_AT_ONCE = 4;

  private final int parts;
  private final Multiplier multiplier;
  private final float smallestPivot;
  private final float[] smallestPivots = new float[PLANES_AT_ONCE];
  private final List<Operand> storageByPadding = new ArrayList<>();
  private Operand lower;
  private float[] inverseDiagonal = new float[0];
  private float[] unknowns = new float[0];
  private int size;

  public Cholesky(boolean complex, Multiplier multiplier) {
    this(complex, multiplier, SMALLEST_PIVOT);
  }

  /** A column counts as dependent if less than this share of its diagonal entry is left. */
  Cholesky(boolean complex, Multiplier multiplier, float smallestPivot) {
    this.smallestPivot = smallestPivot;
    this.parts = complex ? 2 : 1;
    this.multiplier = multiplier;
    this.lower = storageFor(0);
  }

  /** Starts a new system, all zero. */
  public void reset(int newSize) {
    reset(newSize, storageFor(newSize));
  }

  /** The same in the caller's storage. Rows B below the system become BL⁻ᴴ as it is factored. */
  void reset(int newSize, Operand storage) {
    size = newSize;
    lower = storage;
    Arrays.fill(lower.data, lower.start, lower.planeStart(size, 0), 0);
    if (inverseDiagonal.length < lower.rows()) {
      inverseDiagonal = new float[lower.rows()];
      unknowns = new float[parts * lower.rows()];
    }
  }

  /** Adds to part {@code part} (0 real, 1 imaginary) of an entry on or below the diagonal. */
  public void add(int row, int column, int part, float value) {
    lower.data[lower.planeStart(column, part) + row] += value;
  }

  /** Replaces the system by L without its diagonal, a few columns at a time. */
  public void factor() {
    int width = PLANES_AT_ONCE / parts;
    for (int first = 0; first < size; first += width) {
      int end = Math.min(first + width, size);
      for (int j = first; j < end; j++) {
        smallestPivots[j - first] = smallestPivot * lower.entry(j, j, 0);
      }
      multiplier.eliminate(lower, 0, first, end - first, topRow(first));
      for (int j = first; j < end; j++) {
        if (j > first) {
          multiplier.eliminate(lower, first, j, 1, topRow(j));
        }
        divideByPivot(j, smallestPivots[j - first]);
      }
    }
  }

  /** Replaces the right sides, one an antenna, by the solutions. */
  public void solve(SparseRows sides) {
    int planes = sides.planes();
    int stride = lower.rows();
    float[] values = sides.values();
    for (int first = 0; first < planes; first += parts) {
      Arrays.fill(unknowns, 0);
      for (int part = 0; part < parts; part++) {
        for (int k = 0; k < size; k++) {
          unknowns[part * stride + k] = values[k * planes + first + part];
        }
      }
      substituteForward(stride);
      for (int j = size - 1; j >= 0; j--) {
        int at = j * planes + first;
        multiplier.adjointRow(lower, j, unknowns, 0, parts, values, at);
        for (int part = 0; part < parts; part++) {
          float solution = (unknowns[part * stride + j] - values[at + part]) * inverseDiagonal[j];
          unknowns[part * stride + j] = solution;
          values[at + part] = solution;
        }
      }
    }
  }

  /** One over L's diagonal entry, after {@link #factor}. */
  float inverseDiagonal(int column) {
    return inverseDiagonal[column];
  }

  private void substituteForward(int stride) {
    for (int j = 0; j < size; j++) {
      int column = lower.planeStart(j, 0);
      unknowns[j] *= inverseDiagonal[j];
      Floats.addScaled(-unknowns[j], lower.data, column, unknowns, 0, parts * stride);
      if (parts == 2) {
        unknowns[stride + j] *= inverseDiagonal[j];
        float imaginary = unknowns[stride + j];
        Floats.addScaled(imaginary, lower.data, column + stride, unknowns, 0, stride);
        Floats.addScaled(-imaginary, lower.data, column, unknowns, stride, stride);
      }
    }
  }

  private void divideByPivot(int column, float smallest) {
    float pivot = lower.entry(column, column, 0);
    float inverse = pivot > smallest ? 1 / (float) Math.sqrt(pivot) : 0;
    inverseDiagonal[column] = inverse;
    int top = topRow(column);
    for (int part = 0; part < parts; part++) {
      int from = lower.planeStart(column, part) + top;
      Floats.scale(inverse, lower.data, from, lower.data, from, lower.rows() - top);
      Arrays.fill(lower.data, from, from + column - top + 1, 0);
    }
  }

  /** Where work on a column starts: the last multiple of the padding up to its diagonal. */
  static int topRow(int column) {
    return column & -PADDING;
  }

  /** Sizes step by {@link #PADDING} at first and then by a quarter, which bounds the memory. */
  private Operand storageFor(int rows) {
    for (int i = 0, padded = PADDING; ; i++) {
      if (i == storageByPadding.size()) {
        storageByPadding.add(Operand.of(Matrix.zeros(padded, padded, parts == 2)));
      }
      if (padded >= rows) {
        return storageByPadding.get(i);
      }
      padded += PADDING * Math.max(1, padded / (4 * PADDING));
    }
  }
}
