package dev.grantfree.api;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.matrix.MatrixFiles;
import dev.grantfree.io.matrix.MatrixSource;
import dev.grantfree.io.matrix.MatrixWriter;
import dev.grantfree.io.matrix.NumericArray;
import java.util.Arrays;
import java.util.Objects;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/**
 * An immutable real or complex matrix of finite doubles. Indices count from 0.
 *
 * <p>An array of m × antennas × count keeps its shape, and its pages count as columns side by side.
 */
public final class Matrix {
  private static final String LABEL = "the array";

  private final NumericArray values;

  Matrix(NumericArray values) {
    this.values = values;
  }

  /** A real matrix, indexed {@code [row][column]}. */
  public static Matrix of(double[][] real) {
    NumericArray values =
        NumericArray.zeros(LABEL, false, real.length, real.length == 0 ? 0 : real[0].length);
    for (int row = 0; row < real.length; row++) {
      if (real[row].length != real[0].length) {
        throw new BadInputException(
            "row " + row + " has " + real[row].length + " values, and row 0 has " + real[0].length);
      }
      for (int column = 0; column < real[row].length; column++) {
        values.real()[column * real.length + row] = real[row][column];
      }
    }
    return new Matrix(values.requireFinite());
  }

  /** A complex matrix, from two arrays of one shape. */
  public static Matrix of(double[][] real, double[][] imaginary) {
    return of(real).plusImaginary(of(imaginary));
  }

  /** A real vector, matrix or three-dimensional array, of any number type and order. */
  public static Matrix of(INDArray real) {
    int[] shape = Arrays.stream(real.shape()).mapToInt(Math::toIntExact).toArray();
    NumericArray values = NumericArray.zeros(LABEL, false, shape);
    double[] flat = real.castTo(DataType.DOUBLE).dup('f').data().asDouble();
    System.arraycopy(flat, 0, values.real(), 0, values.size());
    return new Matrix(values.requireFinite());
  }

  /** A complex array, from two of one shape; ND4J has no complex type. */
  public static Matrix of(INDArray real, INDArray imaginary) {
    return of(real).plusImaginary(of(imaginary));
  }

  /** One real column. */
  public static Matrix column(double... real) {
    NumericArray values = NumericArray.zeros(LABEL, false, real.length, 1);
    System.arraycopy(real, 0, values.real(), 0, real.length);
    return new Matrix(values.requireFinite());
  }

  /** Reads {@code FILE} or {@code FILE:NAME}, in any format that the commands read. */
  public static Matrix read(String file) {
    return new Matrix(MatrixFiles.read(MatrixSource.parse(file)));
  }

  /** Writes {@code FILE} or {@code FILE:NAME} as its extension says, replacing what is there. */
  public void write(String file) {
    MatrixWriter.write(MatrixSource.parse(file), values);
  }

  public int rows() {
    return values.length(0);
  }

  public int columns() {
    return values.size() / rows();
  }

  public boolean isComplex() {
    return values.complex();
  }

  public double real(int row, int column) {
    return values.real()[index(row, column)];
  }

  /** Zero in a real matrix. */
  public double imaginary(int row, int column) {
    return values.imaginaryAt(index(row, column));
  }

  /** A copy of the real parts, indexed {@code [row][column]}. */
  public double[][] real() {
    return byRow(values.real());
  }

  /** A copy of the imaginary parts, indexed {@code [row][column]}. */
  public double[][] imaginary() {
    return isComplex() ? byRow(values.imaginary()) : new double[rows()][columns()];
  }

  /** A copy of the real parts, in this array's shape. */
  public INDArray realNd4j() {
    return toNd4j(values.real());
  }

  /** A copy of the imaginary parts, in this array's shape. */
  public INDArray imaginaryNd4j() {
    return toNd4j(isComplex() ? values.imaginary() : new double[values.size()]);
  }

  @Override
  public String toString() {
    return NumericArray.describe(values.shape()) + (isComplex() ? " complex" : " real") + " matrix";
  }

  /** The values, under the name that messages should use unless they came from a file. */
  NumericArray values(String role) {
    String label = values.label().equals(LABEL) ? role : values.label();
    return new NumericArray(label, values.shape(), values.real(), values.imaginary());
  }

  private Matrix plusImaginary(Matrix imaginary) {
    if (!Arrays.equals(values.shape(), imaginary.values.shape())) {
      throw new BadInputException(
          "the real parts are a " + this + ", and the imaginary parts a " + imaginary);
    }
    return new Matrix(
        new NumericArray(LABEL, values.shape(), values.real(), imaginary.values.real()));
  }

  private int index(int row, int column) {
    return Objects.checkIndex(column, columns()) * rows() + Objects.checkIndex(row, rows());
  }

  private double[][] byRow(double[] part) {
    int rows = rows();
    double[][] copy = new double[rows][columns()];
    for (int i = 0; i < part.length; i++) {
      copy[i % rows][i / rows] = part[i];
    }
    return copy;
  }

  private INDArray toNd4j(double[] part) {
    long[] shape = Arrays.stream(values.shape()).asLongStream().toArray();
    return Nd4j.create(part, shape, Nd4j.getStrides(shape, 'f'), 'f', DataType.DOUBLE);
  }
}
