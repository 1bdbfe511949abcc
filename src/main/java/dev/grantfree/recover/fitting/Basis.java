package dev.grantfree.recover.fitting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;

/**
 * An orthonormal basis for what some columns span: a QR factorisation by modified Gram-Schmidt that
 * always takes the column with the most energy left. Commons Math has none for complex numbers.
 */
final class Basis {
  /** A unit column with less energy left is a combination of the others. */
  private static final double DEPENDENT = 1e-23;

  /** The same in a matrix that was rounded to floats, if the energy left has suddenly fallen. */
  private static final double DEPENDENT_IN_FLOATS = 1e-11;

  private static final double SUDDEN_FALL = 1e-6;

  private final UnitColumns columns;
  private final List<Direction> directions = new ArrayList<>();

  /**
   * A column, from which the earlier directions are taken out.
   *
   * @param shares its coordinates along them and along itself, which are a column of R
   */
  private record Direction(int device, double[][] vector, double[][] shares) {}

  Basis(UnitColumns columns, int[] devices) {
    this.columns = columns;
    SignalModel model = columns.model();
    int most = Math.min(devices.length, model.pilotLength());
    List<Direction> open = new ArrayList<>();
    for (int device : devices) {
      double[][] copy = Planes.copy(columns.unit(device));
      open.add(new Direction(device, copy, new double[model.parts()][most]));
    }
    double last = 1;
    while (size() < most) {
      Direction next = open.remove(withMostLeft(open));
      double left = Planes.energy(next.vector);
      if (left < DEPENDENT || left < Math.min(DEPENDENT_IN_FLOATS, SUDDEN_FALL * last)) {
        break;
      }
      Planes.scale(1 / Math.sqrt(left), next.vector);
      next.shares[0][size()] = Math.sqrt(left);
      directions.add(next);
      open.forEach(other -> takeOut(size() - 1, other.vector, other.shares));
      last = left;
    }
  }

  /** The rank of the columns. */
  int size() {
    return directions.size();
  }

  /** log det AᴴA of the independent columns. */
  double logDeterminant() {
    return IntStream.range(0, size())
        .mapToDouble(k -> 2 * Math.log(directions.get(k).shares[0][k]))
        .sum();
  }

  /** The coordinates of {@code vector}, which is overwritten. */
  double[][] coordinates(double[][] vector) {
    double[][] shares = new double[vector.length][size()];
    for (int k = 0; k < size(); k++) {
      takeOut(k, vector, shares);
    }
    return shares;
  }

  /** The X on the independent columns that leaves the least residual. */
  SignalRows leastSquares(double[] observation) {
    SignalModel model = columns.model();
    double[][] weights = new double[size()][model.planes()];
    for (int antenna = 0; antenna < model.antennas(); antenna++) {
      double[][] rest = coordinates(model.antenna(observation, antenna));
      int at = antenna * model.parts();
      for (int k = size() - 1; k >= 0; k--) {
        double[][] shares = directions.get(k).shares;
        double real = rest[0][k] / shares[0][k];
        double imaginary = Planes.imaginary(rest, k) / shares[0][k];
        weights[k][at + model.parts() - 1] = imaginary;
        weights[k][at] = real;
        Planes.add(-real, -imaginary, leading(shares, k), rest);
      }
    }
    return columns.signal(directions.stream().mapToInt(Direction::device).toArray(), weights);
  }

  private static double[][] leading(double[][] vector, int length) {
    return Arrays.stream(vector).map(p -> Arrays.copyOf(p, length)).toArray(double[][]::new);
  }

  private void takeOut(int k, double[][] vector, double[][] shares) {
    double[][] direction = directions.get(k).vector;
    Planes.inner(direction, vector, shares, k);
    Planes.add(-shares[0][k], -Planes.imaginary(shares, k), direction, vector);
  }

  private static int withMostLeft(List<Direction> open) {
    double[] left = open.stream().mapToDouble(column -> Planes.energy(column.vector)).toArray();
    return new ArrayRealVector(left, false).getMaxIndex();
  }
}
