package dev.grantfree.study.paper;

import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.linalg.Operand;
import dev.grantfree.linalg.Spectrum;
import dev.grantfree.receiver.kernel.Sketch;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;

/**
 * What the paper's theorem needs to know of a layer's real matrix B, which is A or SA.
 *
 * @param coherence μ̃ or ξ̃: the largest |bᵢᵀbⱼ| for i ≠ j, which is all that the proof uses
 * @param largestEntry C or D: of A or of SᵀSA
 * @param largestEigenvalue of BᵀB
 */
record LayerMatrix(Matrix matrix, double coherence, double largestEntry, double largestEigenvalue) {
  static LayerMatrix exact(Matrix pilots) {
    return of(pilots, largestMagnitude(pilots));
  }

  static LayerMatrix sketched(Matrix pilots, Matrix sketch) {
    return of(Sketch.of(sketch).applyTo(pilots), largestSketchedEntry(pilots, sketch));
  }

  /** D. */
  static double largestSketchedEntry(Matrix pilots, Matrix sketch) {
    return largestMagnitude(
        new Multiplier().multiply(Operand.adjointOf(sketch), Sketch.of(sketch).applyTo(pilots)));
  }

  /** ‖I − ηBᵀB‖. B has a null space, on which this is the identity. */
  double stepNorm(double eta) {
    return Math.max(1, Math.abs(1 - eta * largestEigenvalue));
  }

  /** The least and largest eigenvalues of BᵀB on some columns; both zero if there are none. */
  DoubleSummaryStatistics eigenvalues(int[] columns) {
    if (columns.length == 0) {
      return Arrays.stream(new double[1]).summaryStatistics();
    }
    double[][] gram = new double[columns.length][columns.length];
    for (int i = 0; i < columns.length; i++) {
      for (int j = 0; j < columns.length; j++) {
        gram[i][j] = innerProduct(matrix, columns[i], columns[j]);
      }
    }
    return Arrays.stream(
            new EigenDecomposition(MatrixUtils.createRealMatrix(gram)).getRealEigenvalues())
        .summaryStatistics();
  }

  /**
   * The isometry constant of the first {@code order} columns, with B divided by √m so that its
   * columns have unit energy on average. The constant over all sets of columns is no smaller.
   */
  double isometryConstant(int order, int pilotLength) {
    DoubleSummaryStatistics spectrum =
        eigenvalues(IntStream.range(0, Math.min(order, matrix.columns())).toArray());
    return Math.max(spectrum.getMax() / pilotLength - 1, 1 - spectrum.getMin() / pilotLength);
  }

  private static LayerMatrix of(Matrix matrix, double largestEntry) {
    double coherence = 0;
    for (int i = 0; i < matrix.columns(); i++) {
      for (int j = 0; j < i; j++) {
        coherence = Math.max(coherence, Math.abs(innerProduct(matrix, i, j)));
      }
    }
    return new LayerMatrix(
        matrix,
        coherence,
        largestEntry,
        Spectrum.largestEigenvalue(Operand.of(matrix), Operand.adjointOf(matrix)));
  }

  private static double innerProduct(Matrix matrix, int i, int j) {
    return Floats.dot(
        matrix.data(), i * matrix.rows(), matrix.data(), j * matrix.rows(), matrix.rows());
  }

  private static double largestMagnitude(Matrix matrix) {
    return IntStream.range(0, matrix.data().length)
        .mapToDouble(i -> Math.abs(matrix.data()[i]))
        .max()
        .orElseThrow();
  }
}
