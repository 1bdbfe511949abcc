package dev.grantfree.core;

import java.util.stream.IntStream;

/** The matrix A of Y = A X + W, which is stored as a {@link Matrix} or computed when asked for. */
public interface Dictionary {
  int rows();

  int columns();

  boolean complex();

  /** Floats per entry. */
  default int parts() {
    return complex() ? 2 : 1;
  }

  /** Writes a column's planes to {@code out}, from {@code to} on. */
  void writeColumn(int column, float[] out, int to);

  double columnEnergy(int column);

  /** Numbers that, with the shape, decide every entry. Not to be changed. */
  float[] fingerprint();

  /** All entries. Not to be changed. */
  default Matrix toMatrix() {
    return select(IntStream.range(0, columns()).toArray());
  }

  /** A new matrix of these columns. */
  default Matrix select(int[] columns) {
    Matrix matrix = Matrix.zeros(rows(), columns.length, complex());
    for (int k = 0; k < columns.length; k++) {
      writeColumn(columns[k], matrix.data(), k * parts() * rows());
    }
    return matrix;
  }
}
