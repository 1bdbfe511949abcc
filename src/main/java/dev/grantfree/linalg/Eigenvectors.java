package dev.grantfree.linalg;

import dev.grantfree.core.Dictionary;
import dev.grantfree.core.Matrix;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.RealVector;

/**
 * AAᴴ = UΛUᵀ, in real numbers: a complex column counts as its real parts and then its imaginary
 * ones, which doubles the size and shows each eigenvalue twice. Safe to share.
 *
 * @param values the diagonal of Λ
 */
public record Eigenvectors(float[] values, Operand vectors, Operand transposed) {
  /** For A with every column scaled to a norm of 1. This takes time in the cube of its rows. */
  public static Eigenvectors ofUnitColumns(Dictionary matrix) {
    EigenDecomposition decomposition =
        new EigenDecomposition(new Array2DRowRealMatrix(plusIdentity(outerProduct(matrix)), false));
    int size = matrix.rows() * matrix.parts();
    float[] values = new float[size];
    Matrix vectors = Matrix.zeros(size, size, false);
    for (int k = 0; k < size; k++) {
      values[k] = (float) Math.max(decomposition.getRealEigenvalue(k) - 1, 0);
      RealVector vector = decomposition.getEigenvector(k);
      for (int i = 0; i < size; i++) {
        vectors.set(i, k, vector.getEntry(i), 0);
      }
    }
    return new Eigenvectors(values, Operand.of(vectors), Operand.adjointOf(vectors));
  }

  /** {@code out = Uᵀ × columns}. */
  public void rotate(float[] columns, float[] out, Multiplier multiplier) {
    multiplier.multiply(transposed, columns, 0, columns.length / values.length, out, 0);
  }

  /** {@code out = U × columns}. */
  public void rotateBack(float[] columns, float[] out, Multiplier multiplier) {
    multiplier.multiply(vectors, columns, 0, columns.length / values.length, out, 0);
  }

  /** The library's iteration may not converge on eigenvalues that are zero but for rounding. */
  private static double[][] plusIdentity(double[][] square) {
    for (int i = 0; i < square.length; i++) {
      square[i][i] += 1;
    }
    return square;
  }

  private static double[][] outerProduct(Dictionary matrix) {
    int rows = matrix.rows();
    int size = rows * matrix.parts();
    double[][] sum = new double[size][size];
    double[] column = new double[size];
    float[] values = new float[size];
    for (int j = 0; j < matrix.columns(); j++) {
      matrix.writeColumn(j, values, 0);
      double norm = Math.sqrt(matrix.columnEnergy(j));
      // A complex column spans itself and i times itself.
      for (int turn = 0; turn < matrix.parts() && norm > 0; turn++) {
        for (int i = 0; i < size; i++) {
          double sign = turn == 1 && i < rows ? -1 : 1;
          column[i] = sign * values[(i + turn * rows) % size] / norm;
        }
        for (int i = 0; i < size; i++) {
          double[] row = sum[i];
          double weight = column[i];
          for (int k = 0; k < size; k++) {
            row[k] += weight * column[k];
          }
        }
      }
    }
    return sum;
  }
}
