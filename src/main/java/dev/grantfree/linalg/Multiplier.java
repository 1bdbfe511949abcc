package dev.grantfree.linalg;

import dev.grantfree.core.IdentityCache;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import java.util.Arrays;

/**
 * Products of a {@link LinearMap} with dense or row-sparse right sides, real or complex.
 *
 * <p>With an {@link Operand}, each is a weighted sum of its planes. A complex column is two real
 * planes, so one real loop serves every case. Right sides and results are runs of planes, as in
 * {@link Matrix}. One multiplier belongs to one thread, and allocates nothing once warm.
 */
public final class Multiplier {
  private static final int PLANES_AT_ONCE = 8;

  private final Terms terms = new Terms();
  private final IdentityCache<Transform, TransformProducts> transforms =
      new IdentityCache<>(TransformProducts::new);
  private long multiplyAdds;
  private float[] piece = new float[0];
  private float[] pieceEnergies = new float[0];
  private int[] zeroRows = new int[0];

  /** The real multiply-adds done so far. */
  public long multiplyAdds() {
    return multiplyAdds;
  }

  /** Takes note of multiply-adds that were done elsewhere. */
  public void count(long done) {
    multiplyAdds += done;
  }

  /** A new matrix, {@code left × right}. */
  public Matrix multiply(LinearMap left, Matrix right) {
    Matrix product = Matrix.zeros(left.rows(), right.columns(), right.complex());
    multiply(left, right.data(), 0, right.planes(), product.data(), 0);
    return product;
  }

  /**
   * {@code out = left × right}, for the {@code planes} planes that start at {@code from}. A real
   * operand acts on each plane alone, so it may multiply complex values too.
   */
  public void multiply(LinearMap left, float[] right, int from, int planes, float[] out, int to) {
    int columns = left.columns();
    if (left instanceof Operand stored) {
      multiplyPart(stored, columns, right, from, columns, planes, out, to);
      return;
    }
    for (int p = 0; p < planes; p += 2) {
      if (left instanceof Transform.Adjoint adjoint) {
        adjoint.of().backward(right, from + p * columns, out, to + p * left.rows());
      } else {
        ((Transform) left).forward(right, from + p * columns, out, to + p * left.rows());
      }
      multiplyAdds += left.work();
    }
  }

  /**
   * As {@link #multiply}, where only the first {@code count} rows of the right side's planes
   * matter.
   */
  public void multiplyPart(
      Operand left,
      int count,
      float[] right,
      int from,
      int planeStep,
      int planes,
      float[] out,
      int to) {
    takeColumns(left, 0, count, planes);
    terms.weigh(1, right, from, 1, planeStep);
    Arrays.fill(out, to, to + planes * left.rows(), 0);
    combine(left, out, to);
  }

  /**
   * Writes the energy of each row of {@code left × right}. The product is formed in pieces that
   * stay in the cache, and the zeros that begin the columns of a triangular right side cost
   * nothing.
   */
  public void rowEnergies(LinearMap left, Matrix right, float[] out) {
    int parts = right.parts();
    int width = PLANES_AT_ONCE / parts;
    int band = left instanceof Operand ? Operand.PANEL : left.rows();
    if (piece.length < band * PLANES_AT_ONCE) {
      piece = new float[band * PLANES_AT_ONCE];
      pieceEnergies = new float[band];
    }
    if (zeroRows.length < right.columns()) {
      zeroRows = new int[right.columns()];
    }

    for (int row = 0; row < left.rows(); row += band) {
      int height = Math.min(band, left.rows() - row);
      LinearMap rows = left instanceof Operand stored ? stored.panel(row, height) : left;
      Arrays.fill(pieceEnergies, 0);
      for (int column = 0; column < right.columns(); column += width) {
        int planes = Math.min(width, right.columns() - column) * parts;
        int from = column * parts * right.rows();
        if (rows instanceof Operand stored) {
          if (row == 0) {
            zeroRows[column] = zeroRows(right, from, planes);
          }
          int skipped = zeroRows[column];
          takeColumns(stored, skipped, right.rows(), planes);
          terms.weigh(1, right.data(), from + skipped, 1, right.rows());
          Arrays.fill(piece, 0, planes * stored.rows(), 0);
          combine(stored, piece, 0);
        } else {
          multiply(rows, right.data(), from, planes, piece, 0);
        }
        Floats.addRowEnergies(piece, 0, planes, rows.rows(), pieceEnergies);
      }
      System.arraycopy(pieceEnergies, 0, out, row, height);
    }
  }

  /** The rows at the top that are zero in all of these planes. */
  private static int zeroRows(Matrix matrix, int from, int planes) {
    for (int row = 0; row < matrix.rows(); row++) {
      for (int p = 0; p < planes; p++) {
        if (matrix.data()[from + p * matrix.rows() + row] != 0) {
          return row;
        }
      }
    }
    return matrix.rows();
  }

  /**
   * {@code out = left × Rᴴ}, where R is {@code count} rows of {@code right} from {@code first} on.
   */
  void multiplyByRows(Operand left, Operand right, int first, int count, float[] out) {
    takeColumns(left, 0, left.columns(), count * left.parts());
    terms.weighAgainstRows(1, right, first);
    Arrays.fill(out, 0, count * left.parts() * left.rows(), 0);
    combine(left, out, 0);
  }

  /** {@code matrix += scale · lrᴴ}, where l and r are as long as the matrix's columns. */
  void addRankOne(float scale, Operand left, float[] right, Operand matrix) {
    takeColumns(left, 0, 1, matrix.columns() * matrix.parts());
    terms.weighAgainstRows(scale, Operand.over(right, left.rows(), 1, left.parts()), 0);
    combine(left, matrix.data, matrix.start);
  }

  /** {@code out += factor × left × right}, reading only the columns that {@code right} needs. */
  public void addProduct(float factor, LinearMap left, SparseRows right, float[] out, int to) {
    if (left instanceof Operand stored) {
      addStored(factor, stored, right, out, to);
      return;
    }
    TransformProducts products = transforms.get((Transform) left);
    int planes = right.planes();
    if (!products.byColumns(right)) {
      products.addProduct(factor, right, out, to);
      multiplyAdds += planes / 2 * left.work();
      return;
    }
    for (int first = 0; first < right.size(); ) {
      Operand block = products.columns(right.columns(), first, right.size());
      int count = Math.min(block.columns(), right.size() - first);
      takeColumns(block, 0, count, planes);
      terms.weigh(factor, right.values(), first * planes, planes, 1);
      combine(block, out, to);
      first += count;
    }
  }

  private void addStored(float factor, Operand left, SparseRows right, float[] out, int to) {
    int[] columns = right.columns();
    terms.resize(left, right.size(), right.planes());
    for (int k = 0; k < terms.count; k++) {
      terms.starts[k] = left.planeStart(columns[k], 0);
    }
    terms.weigh(factor, right.values(), 0, right.planes(), 1);
    combine(left, out, to);
  }

  /**
   * One row of {@code leftᴴ × right}, written plane by plane from {@code out[to]}.
   *
   * @param left a transform, or a view of a matrix, so that each of its planes is one run
   */
  public void adjointRow(
      LinearMap left, int column, float[] right, int from, int planes, float[] out, int to) {
    if (left instanceof Transform transform) {
      storedRow(transforms.get(transform).column(column, 0), 0, right, from, planes, out, to);
    } else {
      storedRow((Operand) left, column, right, from, planes, out, to);
    }
  }

  /** Writes the parts of aᵢᴴaⱼ, for two columns of a transform or of a view of a whole matrix. */
  public void innerProduct(LinearMap matrix, int i, int j, float[] out) {
    if (matrix instanceof Operand stored) {
      storedRow(stored, i, stored.data, stored.planeStart(j, 0), stored.parts(), out, 0);
    } else if (matrix instanceof Transform transform && !transform.lookUpInnerProduct(i, j, out)) {
      Operand block = transforms.get(transform).column(j, 1);
      adjointRow(transform, i, block.data, block.planeStart(1, 0), 2, out, 0);
    }
  }

  private void storedRow(
      Operand left, int column, float[] right, int from, int planes, float[] out, int to) {
    int rows = left.rows();
    int real = left.planeStart(column, 0);
    for (int p = 0; p < planes; p++) {
      out[to + p] = Floats.dot(left.data, real, right, from + p * rows, rows);
    }
    if (left.parts() == 2) {
      int imaginary = left.planeStart(column, 1);
      for (int p = 0; p < planes; p += 2) {
        out[to + p] += Floats.dot(left.data, imaginary, right, from + (p + 1) * rows, rows);
        out[to + p + 1] -= Floats.dot(left.data, imaginary, right, from + p * rows, rows);
      }
    }
    multiplyAdds += (long) rows * planes * left.parts();
  }

  /**
   * A step of the Cholesky factorisation: from {@code firstRow} down, the {@code count} columns of
   * {@code rows} that start at {@code first} lose their share of the columns before, times Lᴴ.
   */
  void eliminate(Operand rows, Operand lower, int first, int count, int firstRow) {
    takeColumns(rows, 0, first, count * lower.parts());
    terms.firstRow = firstRow;
    terms.weighAgainstRows(-1, lower, first);
    combine(rows, rows.data, rows.planeStart(first, 0));
  }

  /**
   * From {@code firstRow} down, {@code out} gains {@code count} columns of BBᴴ, from {@code first}
   * on.
   */
  void addOuter(Operand factor, int columns, int first, int count, int firstRow, float[] out) {
    takeColumns(factor, 0, columns, count * factor.parts());
    terms.firstRow = firstRow;
    terms.weighAgainstRows(1, factor, first);
    combine(factor, out, 0);
  }

  private void takeColumns(Operand left, int start, int end, int planes) {
    terms.resize(left, end - start, planes);
    int step = left.parts() * left.planeStride;
    for (int k = 0, at = left.planeStart(start, 0); k < terms.count; k++, at += step) {
      terms.starts[k] = at;
    }
  }

  private void combine(Operand left, float[] out, int to) {
    multiplyAdds += (long) terms.realTerms() * terms.planes() * (left.rows() - terms.firstRow);
    Floats.ARITHMETIC.combine(left, terms, out, to);
  }

  /** Writes the residual y − A x to {@code out}, and returns its energy. */
  public double residual(float[] y, LinearMap a, SparseRows x, float[] out) {
    System.arraycopy(y, 0, out, 0, out.length);
    addProduct(-1, a, x, out, 0);
    return Floats.dot(out, 0, out, 0, out.length);
  }
}
