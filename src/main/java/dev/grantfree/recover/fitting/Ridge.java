package dev.grantfree.recover.fitting;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Least squares on all columns, with the ridge that the observation makes likeliest: the fit for an
 * X that is not sparse. A complex matrix is factored as the real [[A, −B], [B, A]]. Thread-safe.
 */
final class Ridge {
  /** Rows times columns times the fewer of both, of the real matrix: a few seconds' worth. */
  private static final double LARGEST_WORK = 1.5e8;

  /** The ridges that are tried; the first is so small that it stands for none. */
  private static final double[] RIDGES =
      DoubleStream.iterate(1e-26, ridge -> ridge < 1e3, ridge -> 3 * ridge).toArray();

  /** The nats that a ridge must save, since without noise any ridge does harm. */
  private static final double CLEAR = 4;

  private final UnitColumns columns;
  private final int[] devices;
  private final double[] values;
  private final double[][] left;
  private final double[][] right;

  /** A fit, and its {@link Evidence#cost}. */
  record Solution(SignalRows signal, double cost) {}

  /** An observation along the left singular vectors, and its energy outside them. */
  private record RotatedObservation(double[][] shares, double[] energies, double outside) {}

  private Ridge(UnitColumns columns) {
    this.columns = columns;
    this.devices = columns.nonZero();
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
  static Optional<Ridge> of(UnitColumns columns) {
    SignalModel model = columns.model();
    double m = (double) model.pilotLength() * model.parts();
    double n = (double) model.devices() * model.parts();
    return m * n * Math.min(m, n) <= LARGEST_WORK
        ? Optional.of(new Ridge(columns))
        : Optional.empty();
  }

  /** Plain least squares, with the cost that a slight ridge gives; it needs no singular values. */
  static Solution plain(Evidence evidence, SignalRows signal) {
    int n = evidence.equations().unknowns();
    int spare = evidence.model().pilotLength() - n;
    double residual = spare > 0 ? evidence.residual(signal) : 0;
    double weights =
        IntStream.range(0, signal.size())
            .mapToDouble(k -> evidence.columns().strength(signal, k))
            .sum();
    double noise = evidence.noiseVariance(residual, spare);
    double ridge = evidence.ridge(noise, n, weights);
    double logVolume = evidence.equations().logDeterminant() - n * Math.log(ridge);
    return new Solution(
        signal, evidence.preciseCost(n, residual + ridge * weights, Math.max(logVolume, 0)));
  }

  Solution solve(Evidence evidence) {
    double[] costs = costs(evidence);
    return new Solution(signal(evidence, likeliest(costs)), StatUtils.min(costs));
  }

  /** The ridge that these observations make likeliest together; 0 if they show no noise. */
  double common(List<Evidence> observations) {
    double[] sum = new double[RIDGES.length];
    observations.forEach(evidence -> Planes.add(1, costs(evidence), sum));
    double ridge = likeliest(sum);
    return ridge == RIDGES[0] ? 0 : ridge;
  }

  private static double likeliest(double[] costs) {
    int best = new ArrayRealVector(costs, false).getMinIndex();
    return RIDGES[costs[best] < costs[0] - CLEAR ? best : 0];
  }

  private double[] costs(Evidence evidence) {
    RotatedObservation rotated = rotated(evidence);
    return Arrays.stream(RIDGES).map(ridge -> cost(evidence, rotated, ridge)).toArray();
  }

  private RotatedObservation rotated(Evidence evidence) {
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
    return new RotatedObservation(shares, energies, outside);
  }

  private double cost(Evidence evidence, RotatedObservation rotated, double ridge) {
    double misfit = rotated.outside;
    double logVolume = 0;
    for (int i = 0; i < values.length; i++) {
      double gain = 1 + values[i] * values[i] / ridge;
      misfit += rotated.energies[i] / gain;
      logVolume += Math.log(gain) / columns.model().parts();
    }
    return evidence.preciseCost(devices.length, misfit, logVolume);
  }

  SignalRows signal(Evidence evidence, double ridge) {
    double[][] shares = rotated(evidence).shares;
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
