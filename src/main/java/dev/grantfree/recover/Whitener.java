package dev.grantfree.recover;

import dev.grantfree.recover.fitting.SignalModel;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.CholeskyDecomposition;

/**
 * Multiplies both sides of Y = A X by L⁻¹, where L Lᴴ = A Aᴴ / n + εI for A with unit-power
 * columns.
 *
 * <p>X stays the same, but directions that all columns share, such as the mean of a 0/1 matrix, no
 * longer force tiny steps. The ridge ε keeps weak directions from raising the noise.
 *
 * <p>A complex entry is the real block [[a, −b], [b, a]]. The factor of such a matrix has the same
 * form, so real arithmetic serves both cases.
 */
final class Whitener {
  /** Multiply-adds, about ten seconds' worth. */
  private static final double LARGEST_WORK = 2e10;

  private final int parts;
  private final double[][] factor;

  private Whitener(int parts, double[][] factor) {
    this.parts = parts;
    this.factor = factor;
  }

  static boolean affordable(SignalModel model) {
    double size = (double) model.pilotLength() * model.parts();
    return size * size * Math.max(size, (double) model.devices() * model.parts()) <= LARGEST_WORK;
  }

  static Whitener of(SignalModel model, double ridge) {
    int size = model.pilotLength() * model.parts();
    double[][] covariance = new double[size][size];
    for (int device = 0; device < model.devices(); device++) {
      double scale = model.columnSize(device);
      if (scale > 0) {
        double[] column = interleave(model.column(device), 0, size, model.parts());
        double weight = 1 / (scale * scale * model.devices());
        addOuterProduct(weight, column, covariance);
        if (model.complex()) {
          addOuterProduct(weight, timesI(column), covariance);
        }
      }
    }
    for (int row = 0; row < size; row++) {
      covariance[row][row] += ridge;
      for (int column = 0; column < row; column++) {
        covariance[column][row] = covariance[row][column];
      }
    }
    CholeskyDecomposition cholesky =
        new CholeskyDecomposition(new Array2DRowRealMatrix(covariance, false), 0, 0);
    return new Whitener(model.parts(), cholesky.getL().getData());
  }

  /** L⁻¹ times each column of {@code planes}. */
  double[] apply(double[] planes) {
    int size = factor.length;
    double[] result = new double[planes.length];
    for (int start = 0; start < planes.length; start += size) {
      double[] column = interleave(planes, start, size, parts);
      for (int row = 0; row < size; row++) {
        double sum = column[row];
        for (int k = 0; k < row; k++) {
          sum -= factor[row][k] * column[k];
        }
        column[row] = sum / factor[row][row];
        result[start + (row % parts) * (size / parts) + row / parts] = column[row];
      }
    }
    return result;
  }

  private static double[] interleave(double[] planes, int start, int size, int parts) {
    double[] column = new double[size];
    for (int i = 0; i < size; i++) {
      column[i] = planes[start + (i % parts) * (size / parts) + i / parts];
    }
    return column;
  }

  private static double[] timesI(double[] column) {
    double[] rotated = new double[column.length];
    for (int i = 0; i < column.length; i += 2) {
      rotated[i] = -column[i + 1];
      rotated[i + 1] = column[i];
    }
    return rotated;
  }

  /** Fills the lower triangle only. */
  private static void addOuterProduct(double weight, double[] column, double[][] sum) {
    for (int row = 0; row < column.length; row++) {
      double scale = weight * column[row];
      double[] target = sum[row];
      for (int k = 0; k <= row; k++) {
        target[k] += scale * column[k];
      }
    }
  }
}
