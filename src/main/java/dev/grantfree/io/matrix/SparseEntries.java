package dev.grantfree.io.matrix;

import dev.grantfree.core.BadInputException;

/**
 * The non-zeros of a sparse matrix. Indices count from 0, and are doubles because files store them
 * in any type.
 *
 * @param imaginary empty for a real matrix
 */
record SparseEntries(double[] rows, double[] columns, double[] real, double[] imaginary) {
  /** The line (row or column) of each entry, from the entry at which each line starts. */
  static double[] expand(String label, double[] starts, int stored) {
    double count = starts.length == 0 ? -1 : starts[starts.length - 1];
    if (!(count >= 0 && count <= stored) || starts[0] != 0) {
      throw damaged(label);
    }
    double[] lines = new double[(int) count];
    for (int line = 0; line + 1 < starts.length; line++) {
      if (!(starts[line] <= starts[line + 1] && starts[line + 1] <= count)) {
        throw damaged(label);
      }
      for (int k = (int) starts[line]; k < starts[line + 1]; k++) {
        lines[k] = line;
      }
    }
    return lines;
  }

  /** Room for a sparse matrix, which may need far more than its file does. */
  static NumericArray zeros(String label, boolean complex, int... shape) {
    try {
      return NumericArray.zeros(label, complex, shape);
    } catch (BadInputException e) {
      throw new BadInputException(e.getMessage() + " (a sparse matrix is read as a dense one)", e);
    }
  }

  /** Entries at one place add up. Values beyond the last index are spare room, and ignored. */
  NumericArray toDense(String label, int rowCount, int columnCount) {
    NumericArray dense = zeros(label, imaginary.length > 0, rowCount, columnCount);
    int count = Math.min(rows.length, columns.length);
    if (real.length < count || (dense.complex() && imaginary.length < count)) {
      throw damaged(label);
    }
    for (int k = 0; k < count; k++) {
      if (!(rows[k] >= 0 && rows[k] < rowCount && columns[k] >= 0 && columns[k] < columnCount)) {
        throw damaged(label);
      }
      int position = ((int) columns[k]) * rowCount + (int) rows[k];
      dense.real()[position] += real[k];
      if (dense.complex()) {
        dense.imaginary()[position] += imaginary[k];
      }
    }
    return dense;
  }

  private static BadInputException damaged(String label) {
    return new BadInputException(label + ": the sparse matrix's indices are damaged");
  }
}
