package dev.grantfree.linalg;

import dev.grantfree.core.Matrix;

/**
 * A matrix laid out to be the left side of products; see {@link Multiplier}. Safe to share.
 *
 * <p>Columns are cut into panels of {@link #PANEL} rows. Entry i of plane q (see {@link Matrix}) is
 * at {@code start + q * planeStride + (i / PANEL) * panelStride + i % PANEL}.
 */
public final class Operand implements LinearMap {
  static final int PANEL = Floats.ARITHMETIC.panelRows();
  private static final int PANEL_BITS = Integer.numberOfTrailingZeros(PANEL);

  // Large arrays start a heap region, 16 bytes before their data: this puts rows on cache lines.
  private static final int ALIGNING_START = 12;
  // Planes that are a power of two apart would all compete for the same few sets of the cache.
  private static final int STAGGER = 16;
  // Half a region of the launcher's heap, and the fewest floats that are worth wasting it on.
  private static final int LARGE_ARRAY = 1 << 18;
  private static final int WORTH_ALIGNING = 1 << 12;
  private static final int GRAM_COLUMNS_AT_ONCE = 64;

  final float[] data;
  final int start;
  final int planeStride;
  final int panelStride;
  private final int rows;
  private final int columns;
  private final int parts;

  private Operand(
      float[] data, int start, int planeStride, int panelStride, int rows, int columns, int parts) {
    this.data = data;
    this.start = start;
    this.planeStride = planeStride;
    this.panelStride = panelStride;
    this.rows = rows;
    this.columns = columns;
    this.parts = parts;
  }

  private static Operand zeros(
      int rows, int columns, int parts, boolean panelsFirst, boolean aligned) {
    int paddedRows = Math.floorDiv(rows + PANEL - 1, PANEL) * PANEL + (panelsFirst ? 0 : STAGGER);
    long floats = (long) paddedRows * columns * parts;
    float[] data =
        aligned ? newAligned(floats) : new float[Math.toIntExact(ALIGNING_START + floats)];
    int planeStride = panelsFirst ? PANEL : paddedRows;
    int panelStride = panelsFirst ? PANEL * columns * parts : PANEL;
    return new Operand(data, ALIGNING_START, planeStride, panelStride, rows, columns, parts);
  }

  /**
   * Room for so many floats, for {@link #aligned}. A vector that straddles two cache lines takes
   * two loads.
   */
  static float[] newAligned(long floats) {
    return new float
        [Math.toIntExact(
            ALIGNING_START + (floats < WORTH_ALIGNING ? floats : Math.max(floats, LARGE_ARRAY)))];
  }

  /** Whether an array from {@link #newAligned} has room for so many floats. */
  static boolean holds(float[] data, int floats) {
    return ALIGNING_START + floats <= data.length;
  }

  /** A view of an array from {@link #newAligned}, laid out as a {@link Matrix}. */
  static Operand aligned(float[] data, int rows, int columns, int parts) {
    return new Operand(data, ALIGNING_START, rows, PANEL, rows, columns, parts);
  }

  /** A view of {@code matrix}, without a copy. */
  public static Operand of(Matrix matrix) {
    return rowsOf(matrix, 0, matrix.rows());
  }

  /** A view of {@code count} rows of {@code matrix}, without a copy. */
  public static Operand rowsOf(Matrix matrix, int first, int count) {
    return new Operand(
        matrix.data(), first, matrix.rows(), PANEL, count, matrix.columns(), matrix.parts());
  }

  /** A view of the start of {@code data}, laid out as a {@link Matrix}. */
  public static Operand over(float[] data, int rows, int columns, int parts) {
    return new Operand(data, 0, rows, PANEL, rows, columns, parts);
  }

  /** The conjugate transpose, stored so that a dense product reads memory front to back. */
  public static Operand adjointOf(Matrix matrix) {
    return adjointOf(matrix, false);
  }

  /** Unless it is one of many, a small one takes a megabyte or two to be aligned. */
  public static Operand adjointOf(Matrix matrix, boolean oneOfMany) {
    Operand adjoint =
        zeros(
            /* rows= */ matrix.columns(),
            /* columns= */ matrix.rows(),
            matrix.parts(),
            true,
            !oneOfMany);
    for (int first = 0; first < matrix.columns(); first += PANEL) {
      int last = Math.min(first + PANEL, matrix.columns());
      for (int row = 0; row < matrix.rows(); row++) {
        for (int column = first; column < last; column++) {
          int at = adjoint.indexOf(/* row= */ column, /* column= */ row);
          adjoint.data[at] = matrix.real(row, column);
          if (matrix.complex()) {
            adjoint.data[at + adjoint.planeStride] = -matrix.imaginary(row, column);
          }
        }
      }
    }
    return adjoint;
  }

  /** AᴴA, given A and its {@link #adjointOf adjoint}. */
  public static Operand gramOf(Matrix matrix, Operand adjoint) {
    int size = matrix.columns();
    int parts = matrix.parts();
    Operand gram = zeros(size, size, parts, false, true);
    Multiplier multiplier = new Multiplier();
    float[] block = new float[GRAM_COLUMNS_AT_ONCE * parts * size];
    for (int first = 0; first < size * parts; first += GRAM_COLUMNS_AT_ONCE * parts) {
      int planes = Math.min(GRAM_COLUMNS_AT_ONCE * parts, size * parts - first);
      multiplier.multiply(adjoint, matrix.data(), first * matrix.rows(), planes, block, 0);
      for (int p = 0; p < planes; p++) {
        int to = gram.start + (first + p) * gram.planeStride;
        System.arraycopy(block, p * size, gram.data, to, size);
      }
    }
    return gram;
  }

  @Override
  public long work() {
    return (long) rows * columns * parts * parts;
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int columns() {
    return columns;
  }

  @Override
  public int parts() {
    return parts;
  }

  /** A view of {@code count} of the columns, without a copy. */
  public Operand columnRange(int first, int count) {
    return new Operand(data, planeStart(first, 0), planeStride, panelStride, rows, count, parts);
  }

  /** A view of {@code count} of the rows of a {@link #contiguous} operand. */
  Operand rowRange(int first, int count) {
    return new Operand(data, start + first, planeStride, panelStride, count, columns, parts);
  }

  /**
   * A view of the panel that starts at this row. Its last vector is whole if the panel is padded.
   */
  Operand panel(int first, int count) {
    int whole = contiguous() ? count : Math.min(PANEL, CovarianceFactor.pad(count));
    return new Operand(data, start + within(first), planeStride, PANEL, whole, columns, parts);
  }

  /** Part {@code part} (0 real, 1 imaginary) of one entry. */
  public float entry(int row, int column, int part) {
    return data[planeStart(column, part) + within(row)];
  }

  /** Whether each plane is one run in memory. */
  boolean contiguous() {
    return panelStride == PANEL;
  }

  int planeStart(int column, int part) {
    return start + (column * parts + part) * planeStride;
  }

  /** Where a row's entry lies, counted from the start of its plane. */
  int within(int row) {
    return (row >> PANEL_BITS) * panelStride + (row & (PANEL - 1));
  }

  private int indexOf(int row, int column) {
    return planeStart(column, 0) + within(row);
  }
}
