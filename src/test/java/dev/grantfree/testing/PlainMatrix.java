package dev.grantfree.testing;

import dev.grantfree.core.Matrix;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.Array2DRowFieldMatrix;
import org.apache.commons.math3.linear.FieldLUDecomposition;

/** Textbook complex matrix algebra in doubles, which shares no code with the kernels. */
public record PlainMatrix(Complex[][] entries) {
  public static PlainMatrix of(int rows, int columns, BiFunction<Integer, Integer, Complex> entry) {
    Complex[][] entries = new Complex[rows][columns];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        entries[i][j] = entry.apply(i, j);
      }
    }
    return new PlainMatrix(entries);
  }

  public static PlainMatrix of(Matrix matrix) {
    return of(
        matrix.rows(),
        matrix.columns(),
        (i, j) -> new Complex(matrix.real(i, j), matrix.imaginary(i, j)));
  }

  public int rows() {
    return entries.length;
  }

  public int columns() {
    return entries[0].length;
  }

  public PlainMatrix adjoint() {
    return of(columns(), rows(), (i, j) -> entries[j][i].conjugate());
  }

  public PlainMatrix times(double factor) {
    return of(rows(), columns(), (i, j) -> entries[i][j].multiply(factor));
  }

  public PlainMatrix times(PlainMatrix right) {
    return of(
        rows(),
        right.columns(),
        (i, j) -> {
          Complex sum = Complex.ZERO;
          for (int k = 0; k < columns(); k++) {
            sum = sum.add(entries[i][k].multiply(right.entries[k][j]));
          }
          return sum;
        });
  }

  public PlainMatrix plus(PlainMatrix other) {
    return of(rows(), columns(), (i, j) -> entries[i][j].add(other.entries[i][j]));
  }

  public PlainMatrix minus(PlainMatrix other) {
    return plus(other.times(-1));
  }

  public PlainMatrix column(int column) {
    return of(rows(), 1, (i, j) -> entries[i][column]);
  }

  public PlainMatrix inverse() {
    return new PlainMatrix(decomposed().getSolver().getInverse().getData());
  }

  public double logDeterminant() {
    return Math.log(decomposed().getDeterminant().abs());
  }

  public double trace() {
    return IntStream.range(0, rows()).mapToDouble(i -> entries[i][i].getReal()).sum();
  }

  private FieldLUDecomposition<Complex> decomposed() {
    return new FieldLUDecomposition<>(new Array2DRowFieldMatrix<>(entries));
  }

  public double rowNorm(int row) {
    double sum = 0;
    for (Complex entry : entries[row]) {
      sum += entry.getReal() * entry.getReal() + entry.getImaginary() * entry.getImaginary();
    }
    return Math.sqrt(sum);
  }

  public double norm() {
    double sum = 0;
    for (int row = 0; row < rows(); row++) {
      sum += Math.pow(rowNorm(row), 2);
    }
    return Math.sqrt(sum);
  }

  /** How far {@code actual} lies from this matrix, over this one's norm; 0 if both are zero. */
  public double relativeError(Matrix actual) {
    return minus(of(actual)).norm() / Math.max(norm(), Double.MIN_NORMAL);
  }
}
