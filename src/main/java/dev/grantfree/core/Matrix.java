package dev.grantfree.core;

/**
 * A dense, mutable, real or complex matrix of floats.
 *
 * <p>The data is a run of <em>planes</em>, each {@code rows} long. A real column is one plane; a
 * complex column is two, its real parts and then its imaginary parts. So A (m × n) keeps each pilot
 * together, and Y (m × antennas) and X (n × antennas) keep each antenna together.
 */
public record Matrix(int rows, int columns, boolean complex, float[] data) implements Dictionary {
  public Matrix {
    if (data.length != (long) rows * columns * (complex ? 2 : 1)) {
      throw new IllegalArgumentException(
          data.length + " values do not fill a " + rows + " x " + columns + " matrix");
    }
  }

  public static Matrix zeros(int rows, int columns, boolean complex) {
    long length = (long) rows * columns * (complex ? 2 : 1);
    if (length > Integer.MAX_VALUE) {
      throw new BadInputException(
          "a matrix of "
              + rows
              + " x "
              + columns
              + " is past the limit of 2^31 real numbers; make the cell smaller");
    }
    return new Matrix(rows, columns, complex, new float[(int) length]);
  }

  /** Independent Gaussian entries of the given variance; circularly symmetric if complex. */
  public static Matrix gaussian(int rows, int columns, boolean complex, double variance, Rng rng) {
    Matrix matrix = zeros(rows, columns, complex);
    rng.fillGaussian(matrix.data, Math.sqrt(variance / matrix.parts()));
    return matrix;
  }

  public int planes() {
    return columns * parts();
  }

  public float real(int row, int column) {
    return data[column * parts() * rows + row];
  }

  public float imaginary(int row, int column) {
    return complex ? data[(2 * column + 1) * rows + row] : 0;
  }

  /** Sets one entry; a real matrix ignores {@code imaginary}. */
  public void set(int row, int column, double real, double imaginary) {
    data[column * parts() * rows + row] = (float) real;
    if (complex) {
      data[(2 * column + 1) * rows + row] = (float) imaginary;
    }
  }

  /** Adds to one entry; a real matrix ignores {@code imaginary}. */
  public void add(int row, int column, double real, double imaginary) {
    set(row, column, real(row, column) + real, imaginary(row, column) + imaginary);
  }

  /** The squared Frobenius norm. */
  public double energy() {
    return energy(0, data.length);
  }

  @Override
  public void writeColumn(int column, float[] out, int to) {
    System.arraycopy(data, column * parts() * rows, out, to, parts() * rows);
  }

  @Override
  public float[] fingerprint() {
    return data;
  }

  @Override
  public Matrix toMatrix() {
    return this;
  }

  @Override
  public double columnEnergy(int column) {
    return energy(column * parts() * rows, (column + 1) * parts() * rows);
  }

  public double rowEnergy(int row) {
    double sum = 0;
    for (int i = row; i < data.length; i += rows) {
      sum += (double) data[i] * data[i];
    }
    return sum;
  }

  public Matrix copy() {
    return new Matrix(rows, columns, complex, data.clone());
  }

  /** In four sums, as a single one would wait for each addition. */
  private double energy(int from, int to) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int i = from;
    for (; i + 4 <= to; i += 4) {
      a += (double) data[i] * data[i];
      b += (double) data[i + 1] * data[i + 1];
      c += (double) data[i + 2] * data[i + 2];
      d += (double) data[i + 3] * data[i + 3];
    }
    for (; i < to; i++) {
      a += (double) data[i] * data[i];
    }
    return a + b + c + d;
  }
}
