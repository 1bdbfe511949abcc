package dev.grantfree.recover;

import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * Least squares on all columns, with the ridge that the observation makes likeliest: the fit for an
 * X that is not sparse. A complex matrix is factored as the real [[A, −B], [B, A]]. Thread-safe.
 */
final class Ridge {
  /** Rows times columns times the fewer of both, of the real matrix: a few seconds' worth. */
  private static final double LARGEST_WORK = 1.5e8;

  private static final double LARGEST_RIDGE = 1e3;
  private static final double SMALLEST_RIDGE = 1e-26;
  private static final double FALL = 3;

  /** The nats that a ridge must save, since without noise any ridge does harm. */
  private static final double CLEAR = 4;

  private final Columns columns;
  private final int[] devices;
  private final double[] values;
  private final double[][] left;
  private final double[][] right;

  /** A fit, and its {@link Evidence#cost}. */
  record Solution(Rows signal, double cost) {}

  private Ridge(Columns columns) {
    this.columns = columns;
    this.devices = columns.audible();
    int parts = columns.model().parts();
    int m = columns.model().pilotLength();
    RealMatrix matrix = new Array2DRowRealMatrix(parts * m, parts * devices.length);
    for (int k = 0; k < devices.length; k++) {
      double[][] column = columns.unit(devices[k]);
      for (int i = 0; i < parts * m; i++) {
        matrix.setEntry(i, parts * k, column[i / m][i % m]);
        if (parts == 2) {
          matrix.setEntry(i, 2 * k + 1, i < m ? -column[1][i] : column[0][i - m]);
        }
      }
    }
    SingularValueDecomposition factors = new SingularValueDecomposition(matrix);
    this.values = factors.getSingularValues();
    this.left = factors.getUT().getData();
    this.right = factors.getV().getData();
  }

  /** Empty for a matrix that is too large. */
  static Optional<Ridge> of(Columns columns) {
    SignalModel model = columns.model();
    double m = (double) model.pilotLength() * model.parts();
    double n = (double) model.devices() * model.parts();
    return m * n * Math.min(m, n) <= LARGEST_WORK
        ? Optional.of(new Ridge(columns))
        : Optional.empty();
  }

  Solution solve(Evidence evidence) {
    SignalModel model = columns.model();
    int length = model.parts() * model.pilotLength();
    double[][] shares = new double[model.antennas()][values.length];
    double[] energies = new double[values.length];
    double outside = 0;
    for (int antenna = 0; antenna < shares.length; antenna++) {
      double[] rest = Planes.cut(evidence.observation(), antenna, 1, length)[0];
      for (int i = 0; i < values.length; i++) {
        shares[antenna][i] = Planes.dot(left[i], rest);
        Planes.add(-shares[antenna][i], left[i], rest);
        energies[i] += shares[antenna][i] * shares[antenna][i];
      }
      outside += values.length < length ? SignalModel.energy(rest) : 0;
    }
    double best = SMALLEST_RIDGE;
    double least = cost(evidence, energies, outside, best);
    double toBeat = least - CLEAR;
    for (double ridge = LARGEST_RIDGE; ridge > SMALLEST_RIDGE; ridge /= FALL) {
      double cost = cost(evidence, energies, outside, ridge);
      best = cost < Math.min(least, toBeat) ? ridge : best;
      least = Math.min(least, cost);
    }
    return new Solution(signal(shares, best), least);
  }

  private double cost(Evidence evidence, double[] energies, double outside, double ridge) {
    double misfit = outside;
    double volume = 0;
    for (int i = 0; i < values.length; i++) {
      double gain = 1 + values[i] * values[i] / ridge;
      misfit += energies[i] / gain;
      volume += Math.log(gain) / columns.model().parts();
    }
    return evidence.preciseCost(devices.length, misfit, volume);
  }

  private Rows signal(double[][] shares, double ridge) {
    int parts = columns.model().parts();
    for (double[] own : shares) {
      Arrays.setAll(own, i -> own[i] * values[i] / (values[i] * values[i] + ridge));
    }
    double[][] weights = new double[devices.length][columns.model().planes()];
    for (int k = 0; k < devices.length; k++) {
      int first = k * parts;
      Arrays.setAll(weights[k], p -> Planes.dot(right[first + p % parts], shares[p / parts]));
    }
    return columns.signal(devices, weights);
  }
}
