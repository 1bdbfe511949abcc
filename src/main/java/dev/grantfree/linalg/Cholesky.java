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
  static final int PADDING = 16;
  private static final float SMALLEST_PIVOT = 1e-5f;
  static final int PLANES_AT_ONCE = 4;

  private final int parts;
  private final Multiplier multiplier;
  private final float smallestPivot;
  private final float[] smallestPivots = new float[PLANES_AT_ONCE];
  // What finishes each block's columns; see Arithmetic.substitute.
  private final List<float[]> triangles = new ArrayList<>();
  private final float[] product = new float[2];
  private final List<Operand> storageByPadding = new ArrayList<>();
  private Operand lower;
  private float[] inverseDiagonal = new float[0];
  private float[] unknowns = new float[0];
  private float[] sums = new float[0];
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
    }
  }

  /** Adds to part {@code part} (0 real, 1 imaginary) of an entry on or below the diagonal. */
  public void add(int row, int column, int part, float value) {
    lower.data[lower.planeStart(column, part) + row] += value;
  }

  /** Starts a new system from these rows and columns of a matrix that is stored in whole planes. */
  public void select(Operand matrix, int[] indices, int count) {
    reset(count);
    float[] source = matrix.data;
    float[] data = lower.data;
    for (int j = 0; j < count; j++) {
      for (int part = 0; part < parts; part++) {
        int from = matrix.planeStart(indices[j], part);
        int to = lower.planeStart(j, part);
        for (int i = j; i < count; i++) {
          data[to + i] = source[from + indices[i]];
        }
      }
    }
  }

  /** Starts a new system from the inner products of these columns, where no Gram matrix is kept. */
  public void selectProducts(LinearMap matrix, int[] columns, int count) {
    reset(count);
    for (int j = 0; j < count; j++) {
      for (int i = j; i < count; i++) {
        multiplier.innerProduct(matrix, columns[i], columns[j], product);
        for (int part = 0; part < parts; part++) {
          add(i, j, part, product[part]);
        }
      }
    }
  }

  /** Replaces the system by L without its diagonal, a block of columns at a time. */
  public void factor() {
    int width = PLANES_AT_ONCE / parts;
    for (int first = 0; first < size; first += width) {
      int count = Math.min(width, size - first);
      int top = topRow(first);
      for (int j = 0; j < count; j++) {
        smallestPivots[j] = smallestPivot * lower.entry(first + j, first + j, 0);
      }
      multiplier.eliminate(lower, lower, first, count, top);
      if (triangles.size() == first / width) {
        triangles.add(new float[PLANES_AT_ONCE * PLANES_AT_ONCE]);
      }
      for (int j = 0; j < count; j++) {
        factorDiagonal(triangles.get(first / width), first, j);
      }
      substitute(lower, first, count, top);
      int start = lower.planeStart(first, 0) + top;
      for (int plane = 0; plane < count * parts; plane++) {
        int from = start + plane * lower.planeStride;
        Arrays.fill(lower.data, from, from + first + plane / parts - top + 1, 0);
      }
    }
  }

  /** Replaces rows B by BL⁻ᴴ, as if they had stood below the system when it was factored. */
  void solveRows(Operand rows) {
    int width = PLANES_AT_ONCE / parts;
    for (int first = 0; first < size; first += width) {
      int count = Math.min(width, size - first);
      multiplier.eliminate(rows, lower, first, count, 0);
      substitute(rows, first, count, 0);
    }
  }

  private void substitute(Operand rows, int first, int count, int top) {
    int length = rows.rows() - top;
    Floats.ARITHMETIC.substitute(
        triangles.get(first * parts / PLANES_AT_ONCE),
        count * parts,
        rows.data,
        rows.planeStart(first, 0) + top,
        rows.planeStride,
        length);
    multiplier.count((long) length * parts * parts * count * (count - 1) / 2);
  }

  /** Replaces the right sides, one an antenna, by the solutions. */
  public void solve(SparseRows sides) {
    int planes = sides.planes();
    int stride = lower.rows();
    float[] values = sides.values();
    if (unknowns.length < planes * stride || sums.length < planes) {
      unknowns = new float[planes * stride];
      sums = new float[planes];
    }
    Arrays.fill(unknowns, 0, planes * stride, 0);
    for (int j = 0; j < size; j++) {
      for (int p = 0; p < planes; p++) {
        values[j * planes + p] =
            (values[j * planes + p] - unknowns[p * stride + j]) * inverseDiagonal[j];
      }
      addColumn(j, values, planes);
    }
    Arrays.fill(unknowns, 0, planes * stride, 0);
    for (int j = size - 1; j >= 0; j--) {
      multiplier.adjointRow(lower, j, unknowns, 0, planes, sums, 0);
      for (int p = 0; p < planes; p++) {
        values[j * planes + p] = (values[j * planes + p] - sums[p]) * inverseDiagonal[j];
        unknowns[p * stride + j] = values[j * planes + p];
      }
    }
  }

  /** One over L's diagonal entry, after {@link #factor}. */
  float inverseDiagonal(int column) {
    return inverseDiagonal[column];
  }

  /** Adds L's column j times that row of the values to the unknowns' planes. */
  private void addColumn(int j, float[] values, int planes) {
    int stride = lower.rows();
    int column = lower.planeStart(j, 0);
    for (int p = 0; p < planes; p += parts) {
      int to = p * stride;
      Floats.addScaled(values[j * planes + p], lower.data, column, unknowns, to, parts * stride);
      if (parts == 2) {
        float imaginary = values[j * planes + p + 1];
        Floats.addScaled(-imaginary, lower.data, column + stride, unknowns, to, stride);
        Floats.addScaled(imaginary, lower.data, column, unknowns, to + stride, stride);
      }
    }
  }

  /** Finds the triangle's rows for column j of the block, from its row on the diagonal. */
  private void factorDiagonal(float[] triangle, int first, int j) {
    int row = first + j;
    int own = j * parts;
    int weights = own * PLANES_AT_ONCE;
    float pivot = lower.entry(row, row, 0);
    for (int q = 0; q < own; q++) {
      float weight = -lower.data[lower.planeStart(first, q) + row];
      for (int r = 0; r < q; r++) {
        weight += triangle[q * PLANES_AT_ONCE + r] * triangle[weights + r];
      }
      weight *= triangle[q * PLANES_AT_ONCE + q];
      triangle[weights + q] = weight;
      pivot -= weight * weight;
    }
    float inverse = pivot > smallestPivots[j] ? 1 / (float) Math.sqrt(pivot) : 0;
    inverseDiagonal[row] = inverse;
    triangle[weights + own] = inverse;
    if (parts == 2) {
      // The imaginary plane has the same complex weights, turned by i.
      for (int q = 0; q < own; q += 2) {
        triangle[weights + PLANES_AT_ONCE + q] = -triangle[weights + q + 1];
        triangle[weights + PLANES_AT_ONCE + q + 1] = triangle[weights + q];
      }
      triangle[weights + PLANES_AT_ONCE + own + 1] = inverse;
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
