package dev.grantfree.linalg;

import dev.grantfree.core.Dictionary;
import dev.grantfree.core.Matrix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Factors Σ = BBᴴ + cI as LLᴴ, and whitens some vectors v to L⁻¹v on the way.
 *
 * <p>The vectors stand below Σ as rows vᴴ, where the factorisation's own steps turn them into
 * vᴴL⁻ᴴ. That makes its loops long, and needs no triangular solve. One instance belongs to one
 * thread, and keeps its arrays.
 */
public final class CovarianceFactor {
  // The ridge c keeps Σ positive, so only rounding can make a pivot this small.
  private static final float SMALLEST_PIVOT = 1e-7f;

  // Keeps R invertible where Y lacks full rank. It is as small as the rounding of YYᴴ.
  private static final double ROOT_RIDGE = 1e-6;

  private final int size;
  private final int parts;
  private final int padded;
  private final Multiplier multiplier;
  private final Cholesky cholesky;
  private final float[] block;
  private final float[] values;
  private float[] storage = new float[0];
  private Operand outer;
  private Operand tall;
  private float[] energies = new float[0];
  private float[] further = new float[0];
  private @Nullable CovarianceFactor spare;
  private int terms;

  public CovarianceFactor(int size, boolean complex, Multiplier multiplier) {
    this.size = size;
    this.parts = complex ? 2 : 1;
    this.padded = pad(size);
    this.multiplier = multiplier;
    this.cholesky = new Cholesky(complex, multiplier, SMALLEST_PIVOT);
    this.block = new float[Cholesky.PLANES_AT_ONCE * padded];
    this.values = new float[4 * parts * size];
    this.outer =
        Operand.aligned(Operand.newAligned((long) padded * size * parts), padded, size, parts);
    this.tall = storageFor(0);
  }

  /** Starts anew, with an empty B and room for so many vectors. */
  public void reset(int vectors) {
    clearTerms();
    makeRoom(vectors);
  }

  public void clearTerms() {
    terms = 0;
  }

  /** Forgets the vectors, and keeps B. */
  private void makeRoom(int vectors) {
    tall = storageFor(vectors);
    cholesky.reset(size, tall);
  }

  /** Gives B one more column: {@code scale} times one of {@code source}. */
  public void addTerm(Dictionary source, int column, float scale) {
    source.writeColumn(column, values, 0);
    if (terms == outer.columns()) {
      float[] data = outer.data;
      if (!Operand.holds(data, 2 * terms * parts * padded)) {
        data = Operand.newAligned(2L * terms * parts * padded);
        System.arraycopy(outer.data, 0, data, 0, outer.data.length);
      }
      outer = Operand.aligned(data, padded, 2 * terms, parts);
    }
    for (int part = 0; part < parts; part++) {
      Floats.scale(scale, values, part * size, outer.data, outer.planeStart(terms, part), size);
    }
    terms++;
  }

  /** Makes a column of {@code source} the vector with this index. */
  public void setVector(int index, Dictionary source, int column) {
    setRow(tall, size + index, source, column);
  }

  private void setRow(Operand rows, int row, Dictionary source, int column) {
    source.writeColumn(column, values, 0);
    int step = parts * rows.rows();
    for (int part = 0; part < parts; part++) {
      float sign = 1 - 2 * part;
      int from = part * size;
      for (int i = 0, to = rows.planeStart(0, part) + row; i < size; i++, to += step) {
        rows.data[to] = sign * values[from + i];
      }
    }
  }

  /**
   * As {@link #setRow} from row {@code first} on, but quicker. Without a list it takes the first
   * columns.
   */
  private void setRows(
      Operand rows, int first, Dictionary source, int @Nullable [] columns, int count) {
    int length = parts * size;
    int k = 0;
    // Four at a time fill a good part of each cache line that they touch.
    for (; k + 4 <= count; k += 4) {
      for (int c = 0; c < 4; c++) {
        source.writeColumn(columns == null ? k + c : columns[k + c], values, c * length);
      }
      for (int part = 0; part < parts; part++) {
        transposeFour(rows, 1 - 2 * part, part * size, rows.planeStart(0, part) + first + k);
      }
    }
    for (; k < count; k++) {
      setRow(rows, first + k, source, columns == null ? k : columns[k]);
    }
  }

  private void transposeFour(Operand rows, float sign, int from, int start) {
    float[] data = rows.data;
    int length = parts * size;
    for (int i = from, to = start, step = parts * rows.rows(); i < from + size; i++, to += step) {
      data[to] = sign * values[i];
      data[to + 1] = sign * values[i + length];
      data[to + 2] = sign * values[i + 2 * length];
      data[to + 3] = sign * values[i + 3 * length];
    }
  }

  public void factor(float ridge) {
    int width = Cholesky.PLANES_AT_ONCE / parts;
    for (int first = 0; first < size; first += width) {
      int count = Math.min(width, size - first);
      int top = Cholesky.topRow(first);
      Arrays.fill(block, 0);
      multiplier.addOuter(outer, terms, first, count, top, block);
      for (int plane = 0; plane < count * parts; plane++) {
        System.arraycopy(
            block,
            plane * padded + top,
            tall.data,
            tall.planeStart(first, plane) + top,
            size - top);
      }
    }
    for (int i = 0; i < size; i++) {
      cholesky.add(i, i, 0, ridge);
    }
    cholesky.factor();
  }

  /**
   * Factors Σ with its present terms, and sees {@code count} columns a of the pilots through it.
   *
   * @param qs takes each aᴴΣ⁻¹a
   * @param views takes the planes of aᴴΣ⁻¹Y, each {@link #pad pad(count)} long
   * @return tr(YᴴΣ⁻¹Y)
   */
  public double correlate(
      Dictionary pilots,
      int[] columns,
      int count,
      Matrix observation,
      float ridge,
      float[] qs,
      float[] views) {
    int vectors = count + observation.columns();
    makeRoom(Math.max(pad(count), vectors));
    setRows(tall, size, pilots, columns, count);
    setRows(tall, size + count, observation, null, observation.columns());
    factor(ridge);
    multiplier.multiplyByRows(
        tall.rowRange(size, pad(count)), tall, size + count, observation.columns(), views);

    if (energies.length < tall.rows()) {
      energies = new float[2 * tall.rows()];
    }
    Arrays.fill(energies, 0, tall.rows(), 0);
    Floats.ARITHMETIC.addSquares(
        tall.data,
        tall.planeStart(0, 0) + size,
        tall.planeStride,
        size * parts,
        energies,
        tall.rows() - size);
    System.arraycopy(energies, 0, qs, 0, count);
    double trace = 0;
    for (int i = count; i < vectors; i++) {
      trace += energies[i];
    }
    return trace;
  }

  /**
   * Writes aᴴΣ⁻¹a for further columns a, with the last factor. {@code qs} is {@link #pad
   * pad(count)} long or more.
   */
  public void weigh(Dictionary pilots, int[] columns, int count, float[] qs) {
    int floats = pad(count) * size * parts;
    if (further.length < floats) {
      further = new float[floats];
    }
    Arrays.fill(further, 0, floats, 0);
    Operand rows = Operand.over(further, pad(count), size, parts);
    setRows(rows, 0, pilots, columns, count);
    cholesky.solveRows(rows);
    Floats.rowEnergies(further, 0, size * parts, pad(count), qs);
  }

  /** A second factor of this size, for work that must leave this one as it is. */
  public CovarianceFactor spare() {
    if (spare == null) {
      spare = new CovarianceFactor(size, parts == 2, multiplier);
    }
    return spare;
  }

  /** Fills the columns of {@code out} with L⁻¹v, for the vectors from {@code first} on. */
  public void whitened(int first, Matrix out) {
    for (int i = 0; i < size; i++) {
      for (int part = 0; part < parts; part++) {
        float sign = 1 - 2 * part;
        int from = tall.planeStart(i, part) + size + first;
        for (int column = 0; column < out.columns(); column++) {
          out.data()[(column * parts + part) * size + i] = sign * tall.data[from + column];
        }
      }
    }
  }

  /**
   * Writes a lower triangular R with RRᴴ = YYᴴ, and returns whether Y is finite. The first {@code
   * vectors} columns of Y can then be read {@link #whitened}.
   */
  public boolean rootOf(Matrix y, int vectors, Matrix out) {
    double energy = Floats.dot(y.data(), 0, y.data(), 0, y.data().length);
    reset(vectors);
    for (int column = 0; column < y.columns(); column++) {
      addTerm(y, column, 1);
    }
    setRows(tall, size, y, null, vectors);
    factor((float) (ROOT_RIDGE * energy / size));
    root(out);
    return Double.isFinite(energy);
  }

  /** Fills {@code out} with L. */
  public void root(Matrix out) {
    for (int column = 0; column < size; column++) {
      for (int part = 0; part < parts; part++) {
        System.arraycopy(
            tall.data,
            tall.planeStart(column, part),
            out.data(),
            (column * parts + part) * size,
            size);
      }
      float inverse = cholesky.inverseDiagonal(column);
      out.set(column, column, inverse > 0 ? 1 / inverse : 0, 0);
    }
  }

  /** The next multiple of the length that the vector loops need to have no slow end. */
  public static int pad(int count) {
    return (count + Cholesky.PADDING - 1) & -Cholesky.PADDING;
  }

  private Operand storageFor(int vectors) {
    int height = pad(size + vectors);
    if (!Operand.holds(storage, height * size * parts)) {
      storage = Operand.newAligned(2L * height * size * parts);
    }
    return Operand.aligned(storage, height, size, parts);
  }
}
