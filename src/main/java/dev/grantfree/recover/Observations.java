package dev.grantfree.recover;

import static dev.grantfree.io.matrix.NumericArray.describe;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.recover.fitting.SignalModel;
import java.util.OptionalInt;

/**
 * A user's observations, m × count or m × antennas × count. In both, each observation's antennas
 * are consecutive columns.
 */
record Observations(NumericArray values, int antennas) {
  /** Checks the shape against the matrix. A single row counts as one observation. */
  static Observations of(NumericArray given, NumericArray pilots, OptionalInt antennas) {
    SignalModel.requireUsualScale(given);
    int m = pilots.length(0);
    boolean singleRow = given.length(0) == 1 && given.size() == m && given.length(1) == m;
    NumericArray values = singleRow ? given.reshaped(m, 1) : given;
    if (values.shape().length > 3 || values.length(0) != m) {
      throw BadInputException.formatted(
          "%s is %s and %s is %s, but observations must be m x count, or m x antennas x count, "
              + " for a matrix of m x n.%s",
          given.label(),
          describe(given.shape()),
          pilots.label(),
          describe(pilots.shape()),
          hint(given, pilots));
    }
    int found = values.shape().length == 3 ? values.length(1) : antennas.orElse(1);
    if (found != antennas.orElse(found) || values.size() / m % found != 0) {
      throw BadInputException.formatted(
          "%s is %s, which does not fit %s antennas",
          given.label(), describe(given.shape()), antennas.orElse(found));
    }
    return new Observations(values, found);
  }

  int count() {
    return values.size() / values.length(0) / antennas;
  }

  /** One observation's planes. */
  double[] get(int index, boolean complex) {
    int m = values.length(0);
    int parts = complex ? 2 : 1;
    double[] planes = new double[antennas * parts * m];
    for (int antenna = 0; antenna < antennas; antenna++) {
      int from = (index * antennas + antenna) * m;
      System.arraycopy(values.real(), from, planes, antenna * parts * m, m);
      if (values.complex()) {
        System.arraycopy(values.imaginary(), from, planes, (2 * antenna + 1) * m, m);
      }
    }
    return planes;
  }

  /** The shape of X: this one's, with a row for each device. */
  int[] signalShape(int devices) {
    int[] shape = values.shape().length == 0 ? new int[1] : values.shape().clone();
    shape[0] = devices;
    return shape;
  }

  private static String hint(NumericArray given, NumericArray pilots) {
    if (given.shape().length > 3) {
      return "";
    }
    if (given.shape().length == 3
        && (given.length(1) == pilots.length(0) || given.length(2) == pilots.length(0))) {
      boolean rowsLast = given.length(2) == pilots.length(0);
      return String.format(
          " If they are count x %s, put the count last: Y.transpose(%2$s) in NumPy, Y.permute(%2$s)"
              + " in PyTorch, or permute(Y, [%3$s]) in MATLAB. The truth needs the same.",
          rowsLast ? "antennas x m" : "m x antennas",
          rowsLast ? "2, 1, 0" : "1, 2, 0",
          rowsLast ? "3 2 1" : "2 3 1");
    }
    if (given.length(1) == pilots.length(0)) {
      return " The observations would fit if transposed: if the count comes first, as from PyTorch,"
          + " save Y.T (Y.' in MATLAB). The truth needs the same.";
    }
    if (given.length(0) == pilots.length(1)) {
      return " The matrix would fit if transposed.";
    }
    return given.length(1) == pilots.length(1) ? " Both would fit if transposed." : "";
  }
}
