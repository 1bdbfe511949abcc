package dev.grantfree.linalg;

import dev.grantfree.core.Matrix;
import java.util.Arrays;

/**
 * A copy of A with eight bits an entry, for products that only have to rank its columns. They read
 * a quarter of the bytes, which is what a large matrix's time goes to. Safe to share.
 *
 * <p>An int holds four entries that follow each other in a column, the first in its top byte. Each
 * half of the rows lies together, and within it the ints of {@link #PANEL} columns, so a product
 * over a half reads memory front to back. Each column has a scale of its own, and a complex one is
 * its real parts and then its imaginary parts.
 */
public final class NarrowMatrix {
  /** Row ranges start at a multiple of this. */
  public static final int ROWS_AN_INT = 4;

  static final int PANEL = 64;

  private final int[] packed;
  private final float[] scales;
  private final int rows;
  private final int parts;
  private final int intsABlock;
  private final int panels;

  public NarrowMatrix(Matrix matrix) {
    this.rows = matrix.rows();
    this.parts = matrix.parts();
    this.intsABlock = Math.max(1, rows / 2 / ROWS_AN_INT);
    this.scales = new float[matrix.columns()];
    this.panels = (matrix.columns() + PANEL - 1) / PANEL;
    int lastInt = (rows - 1) / ROWS_AN_INT;
    this.packed = new int[index((panels - 1) * PANEL, parts - 1, lastInt) + PANEL];
    for (int column = 0; column < matrix.columns(); column++) {
      pack(matrix.data(), column);
    }
  }

  /**
   * Writes about ‖aᴴz‖² for each column a, over {@code count} rows from {@code first} on.
   *
   * @param right the planes of z, each with all rows
   * @return the multiply-adds
   */
  public long correlationEnergies(
      float[] right, int planes, int first, int count, float[] sums, float[] energies) {
    Arrays.fill(energies, 0, scales.length, 0);
    int ints = count / ROWS_AN_INT;
    for (int column = 0; column < scales.length; column += PANEL) {
      for (int p = 0; p < planes; p++) {
        Arrays.fill(sums, 0, PANEL, 0);
        for (int at = first / ROWS_AN_INT, end = at + ints, run; at < end; at += run) {
          run = Math.min(end - at, intsABlock - at % intsABlock);
          for (int part = 0; part < parts; part++) {
            // Re(aᴴz) = Re a · Re z + Im a · Im z, and Im(aᴴz) = Re a · Im z − Im a · Re z.
            int from = (p ^ part) * rows + at * ROWS_AN_INT;
            int sign = (p & part) == 0 ? 1 : -1;
            Floats.ARITHMETIC.addNarrow(
                packed, index(column, part, at), run, sign, right, from, sums);
          }
        }
        for (int i = 0; i < Math.min(PANEL, scales.length - column); i++) {
          float sum = sums[i] * scales[column + i];
          energies[column + i] += sum * sum;
        }
      }
    }
    return (long) scales.length * ints * ROWS_AN_INT * planes * parts;
  }

  /** Room for the sums of {@link #correlationEnergies}. */
  public static float[] newSums() {
    return new float[PANEL];
  }

  /** Where a column's part has its int number {@code at}. Only the last block may be short. */
  private int index(int column, int part, int at) {
    int first = at - at % intsABlock;
    int length = Math.min(intsABlock, (rows + ROWS_AN_INT - 1) / ROWS_AN_INT - first);
    int before = first * panels * parts + (column / PANEL * parts + part) * length;
    return (before + at - first) * PANEL + column % PANEL;
  }

  private void pack(float[] values, int column) {
    int from = column * parts * rows;
    float largest = Float.MIN_NORMAL;
    for (int i = from; i < from + parts * rows; i++) {
      largest = Math.max(largest, Math.abs(values[i]));
    }
    // An entry is read with the bytes below it as its fraction, so it stands 2²⁴ times too high.
    scales[column] = largest / Byte.MAX_VALUE / (1 << 24);
    for (int part = 0; part < parts; part++) {
      for (int first = 0; first < rows; first += ROWS_AN_INT) {
        int bytes = 0;
        for (int place = 0; place < Math.min(ROWS_AN_INT, rows - first); place++) {
          // That fraction is a half on average, so rounding down leaves no bias, but in the last
          // byte.
          float level = values[from + part * rows + first + place] / largest * Byte.MAX_VALUE;
          int rounded = place == ROWS_AN_INT - 1 ? Math.round(level) : (int) Math.floor(level);
          bytes |= (rounded & 0xff) << (24 - 8 * place);
        }
        packed[index(column, part, first / ROWS_AN_INT)] = bytes;
      }
    }
  }
}
