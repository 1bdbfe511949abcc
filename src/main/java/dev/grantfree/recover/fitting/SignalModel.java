package dev.grantfree.recover.fitting;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.matrix.NumericArray;

/**
 * The user's Y = A X + W, in the user's units and in double precision.
 *
 * <p>An observation is a {@code double[]} of planes, laid out as {@link dev.grantfree.core.Matrix}
 * lays them out. If either side is complex, both count as complex.
 */
public record SignalModel(NumericArray pilots, int antennas, boolean complex) {
  /** Within these, squares and their ratios stay finite. */
  private static final double SMALLEST_SCALE = 1e-70;

  private static final double LARGEST_SCALE = 1e70;

  public SignalModel {
    requireUsualScale(pilots.requireMatrix());
    if (pilots.rootMeanSquare() == 0) {
      throw new BadInputException(pilots.label() + ": the matrix holds only zeros");
    }
  }

  public static void requireUsualScale(NumericArray array) {
    double scale = array.rootMeanSquare();
    if (scale != 0 && (scale < SMALLEST_SCALE || scale > LARGEST_SCALE)) {
      throw new BadInputException(
          array.label() + ": the values' scale is outside the limits of 1e-70 and 1e70");
    }
  }

  public static double energy(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value * value;
    }
    return sum;
  }

  public int pilotLength() {
    return pilots.length(0);
  }

  public int devices() {
    return pilots.length(1);
  }

  public int parts() {
    return complex ? 2 : 1;
  }

  public int planes() {
    return antennas * parts();
  }

  /** The root of the mean power of one column's entries. */
  public double columnSize(int device) {
    return pilots.rootMeanSquare(device * pilotLength(), (device + 1) * pilotLength());
  }

  /** One column of A, as one or two planes. */
  public double[] column(int device) {
    int m = pilotLength();
    double[] column = new double[parts() * m];
    System.arraycopy(pilots.real(), device * m, column, 0, m);
    if (pilots.complex()) {
      System.arraycopy(pilots.imaginary(), device * m, column, m, m);
    }
    return column;
  }

  /** A copy of one antenna's planes. */
  double[][] antenna(double[] observation, int antenna) {
    return Planes.cut(observation, antenna * parts(), parts(), pilotLength());
  }

  /** Y − A X. */
  public double[] residual(double[] observation, SignalRows signal) {
    int m = pilotLength();
    double[] residual = observation.clone();
    for (int k = 0; k < signal.size(); k++) {
      int from = signal.devices()[k] * m;
      for (int p = 0; p < planes(); p++) {
        double value = signal.value(k, p);
        subtract(value, pilots.real(), from, residual, p * m);
        if (pilots.complex()) {
          // i times a real part adds to the imaginary plane, and the reverse with a minus.
          subtract(p % 2 == 0 ? value : -value, pilots.imaginary(), from, residual, (p ^ 1) * m);
        }
      }
    }
    return residual;
  }

  /** ‖Y − A X‖². */
  public double residualEnergy(double[] observation, SignalRows signal) {
    return energy(residual(observation, signal));
  }

  /** aᴴ × {@code observation} for one device's pilot a, plane by plane. */
  double[] correlation(int device, double[] observation) {
    int m = pilotLength();
    double[] sums = new double[planes()];
    for (int p = 0; p < sums.length; p++) {
      for (int i = 0; i < m; i++) {
        sums[p] += pilots.real()[device * m + i] * observation[p * m + i];
        if (pilots.complex()) {
          sums[p] +=
              (p % 2 == 0 ? 1 : -1)
                  * pilots.imaginary()[device * m + i]
                  * observation[(p ^ 1) * m + i];
        }
      }
    }
    return sums;
  }

  private void subtract(double factor, double[] source, int from, double[] target, int to) {
    int m = pilotLength();
    for (int i = 0; i < m; i++) {
      target[to + i] -= factor * source[from + i];
    }
  }
}
