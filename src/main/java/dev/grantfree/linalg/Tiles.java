package dev.grantfree.linalg;

import static dev.grantfree.linalg.Vectors.LANES;

/**
 * Products that hold a tile of the result in registers while they run through all terms: best for
 * an operand stored in panels, for short planes, and for many columns.
 *
 * <p>A tile is named columns × vectors. It takes eight sums at once to keep both multiply-add units
 * busy. Tiles are written out, as the JIT keeps vectors in registers only when they are local
 * variables. All add their terms in the same order, so a result does not depend on its tile.
 */
final class Tiles {
  // Only processors with the widest vectors have registers for sixteen sums.
  private static final boolean MANY_REGISTERS = LANES == 16;

  private Tiles() {}

  /** Adds to the rows from {@code first} to {@code end}, which are whole vectors. */
  static void combine(Operand matrix, int first, int end, Terms terms, float[] out, int to) {
    int band = 8 * LANES / matrix.parts();
    for (int row = first; row < end; row += band) {
      int last = Math.min(row + band, end);
      for (int column = 0; column < terms.columns; ) {
        int at = to + column * matrix.parts() * matrix.rows();
        column +=
            matrix.parts() == 1
                ? real(matrix, row, last, terms, column, out, at)
                : complex(matrix, row, last, terms, column, out, at);
      }
    }
  }

  /**
   * Adds to the rows after the last whole vector, by one that overlaps it: masks are slow on JDK
   * 17.
   */
  static void combineEnd(Operand matrix, Terms terms, float[] out, int to) {
    int row = matrix.rows() - LANES;
    int fresh = matrix.rows() % LANES;
    for (int column = 0; column < terms.columns; column++) {
      int at = to + column * matrix.parts() * matrix.rows() + row;
      if (matrix.parts() == 1) {
        RealTiles.tile1x1(matrix, row, terms, column, out, at, fresh);
      } else if (column + 2 <= terms.columns) {
        ComplexTiles.tile2x1(matrix, row, terms, column++, out, at, fresh);
      } else {
        ComplexTiles.tile1x1(matrix, row, terms, column, out, at, fresh);
      }
    }
  }

  /** Does as many columns as it can at once, and returns how many. */
  private static int real(
      Operand matrix, int first, int end, Terms terms, int column, float[] out, int to) {
    int width = Integer.highestOneBit(Math.min(4, terms.columns - column));
    int row = first;
    for (int height = 8 / width * LANES; row + height <= end; row += height) {
      switch (width) {
        case 4 -> RealTiles.tile4x2(matrix, row, terms, column, out, to + row);
        case 2 -> RealTiles.tile2x4(matrix, row, terms, column, out, to + row);
        default -> RealTiles.tile1x8(matrix, row, terms, column, out, to + row);
      }
    }
    if (row + 4 * LANES <= end) {
      RealTiles.tile1x4(matrix, row, terms, column, out, to + row);
      row += 4 * LANES;
    }
    for (; row < end; row += LANES) {
      for (int c = 0; c < width; c++) {
        RealTiles.tile1x1(matrix, row, terms, column + c, out, to + c * matrix.rows() + row, LANES);
      }
    }
    return width;
  }

  private static int complex(
      Operand matrix, int first, int end, Terms terms, int column, float[] out, int to) {
    int row = first;
    if (column + 1 == terms.columns) {
      for (; row + 4 * LANES <= end; row += 4 * LANES) {
        ComplexTiles.tile1x4(matrix, row, terms, column, out, to + row);
      }
      for (; row < end; row += LANES) {
        ComplexTiles.tile1x1(matrix, row, terms, column, out, to + row, LANES);
      }
      return 1;
    }
    for (; MANY_REGISTERS && row + 4 * LANES <= end; row += 4 * LANES) {
      ComplexTiles.tile2x4(matrix, row, terms, column, out, to + row);
    }
    for (; row + 2 * LANES <= end; row += 2 * LANES) {
      ComplexTiles.tile2x2(matrix, row, terms, column, out, to + row);
    }
    if (row < end) {
      ComplexTiles.tile2x1(matrix, row, terms, column, out, to + row, LANES);
    }
    return 2;
  }
}
