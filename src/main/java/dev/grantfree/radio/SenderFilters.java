package dev.grantfree.radio;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;

/**
 * The linear filters through which a receiver that knew who sent would see each sender's fading.
 *
 * <p>Given the senders, an antenna's signal is y = Hx + w, in real numbers, where x holds
 * independent N(0, 1) coefficients and y has the covariance C = HHᵀ + σ²I. For a sender's columns
 * Hₖ and an eigenvector v of HₖᵀC⁻¹Hₖ with the eigenvalue q, the output z = vᵀHₖᵀC⁻¹y / √q is N(0,
 * 1). These outputs are all that y tells of whether the sender is there, and their SNR is q / (1 −
 * q).
 */
final class SenderFilters {
  /** A weaker output tells next to nothing, and rounding blurs it. */
  private static final double LEAST_SNR = 1e-4;

  /** Y is made of floats, and so holds no cleaner signal. It also keeps C invertible. */
  private static final double MOST_SNR = 1e11;

  /**
   * One output at each of an access point's antennas.
   *
   * @param weights z = weightsᵀy
   * @param shape adding this to y raises z by 1, and changes nothing that is independent of z
   */
  record Filter(int point, double snr, double[] weights, double[] shape) {}

  private SenderFilters() {}

  /**
   * The filters of the first {@code senders} senders, at one access point.
   *
   * @param columns of H, with {@code each} in a row for each sender and then for each interferer
   * @param orthogonal whether each HₖᵀC⁻¹Hₖ is known to be diagonal
   */
  static List<List<Filter>> at(
      int point, double[][] columns, int senders, int each, boolean orthogonal, double noise) {
    double[][] solved = solve(columns, senders * each, noise);
    List<List<Filter>> all = new ArrayList<>();
    for (int first = 0; first < senders * each; first += each) {
      double[][] own = Arrays.copyOfRange(columns, first, first + each);
      double[][] weights = Arrays.copyOfRange(solved, first, first + each);
      if (!orthogonal) {
        RealMatrix rotation = new EigenDecomposition(wrap(products(own, weights))).getVT();
        own = rotation.multiply(wrap(own)).getData();
        weights = rotation.multiply(wrap(weights)).getData();
      }
      List<Filter> filters = new ArrayList<>();
      for (int i = 0; i < each; i++) {
        double q = dot(own[i], weights[i]);
        if (q > LEAST_SNR) {
          filters.add(
              new Filter(
                  point,
                  q / Math.max(1 - q, 1 / MOST_SNR),
                  MathArrays.scale(1 / Math.sqrt(q), weights[i]),
                  MathArrays.scale(1 / Math.sqrt(q), own[i])));
        }
      }
      all.add(filters);
    }
    return all;
  }

  /** C⁻¹h for the first columns h, by the smaller of the two systems that give it. */
  private static double[][] solve(double[][] columns, int count, double noise) {
    double strongest = Arrays.stream(columns).mapToDouble(h -> dot(h, h)).max().orElseThrow();
    double ridge = Math.max(noise, strongest / MOST_SNR);
    if (columns.length <= columns[0].length) {
      return solver(columns, ridge).solve(wrap(columns)).getData();
    }
    return solver(wrap(columns).transpose().getData(), ridge)
        .solve(wrap(Arrays.copyOf(columns, count)).transpose())
        .transpose()
        .getData();
  }

  private static DecompositionSolver solver(double[][] vectors, double ridge) {
    double[][] system = products(vectors, vectors);
    for (int i = 0; i < system.length; i++) {
      system[i][i] += ridge;
    }
    return new CholeskyDecomposition(wrap(system), 0, 0).getSolver();
  }

  /** The inner products of two sets of vectors, where they are known to be symmetric. */
  private static double[][] products(double[][] left, double[][] right) {
    double[][] products = new double[left.length][left.length];
    for (int i = 0; i < left.length; i++) {
      for (int j = 0; j <= i; j++) {
        products[i][j] = dot(left[i], right[j]);
        products[j][i] = products[i][j];
      }
    }
    return products;
  }

  private static RealMatrix wrap(double[][] rows) {
    return new Array2DRowRealMatrix(rows, false);
  }

  /** In two sums, as a single one would wait for each addition. */
  static double dot(double[] one, double[] other) {
    double even = 0;
    double odd = 0;
    int i = 0;
    for (; i + 1 < one.length; i += 2) {
      even += one[i] * other[i];
      odd += one[i + 1] * other[i + 1];
    }
    return even + odd + (i < one.length ? one[i] * other[i] : 0);
  }
}
