package dev.grantfree.io.matrix;

import dev.grantfree.core.BadInputException;
import dev.grantfree.core.Matrix;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.apache.commons.io.FileUtils;

/**
 * A user's real or complex array, in double precision and column order: the first index runs
 * fastest.
 *
 * @param label what messages call it, such as {@code D.mat:D}
 * @param imaginary empty for a real array
 */
public record NumericArray(String label, int[] shape, double[] real, double[] imaginary) {
  private static final long MAX_ENTRIES = 1L << 29;

  /** Refuses a shape that is empty, past the limit or too large for the heap. */
  public static NumericArray zeros(String label, boolean complex, int... shape) {
    double entries = entries(shape);
    if (Arrays.stream(shape).anyMatch(length -> length <= 0)) {
      throw new BadInputException(label + ": the array is empty (" + describe(shape) + ")");
    }
    if (entries > MAX_ENTRIES) {
      throw new BadInputException(
          label + ": " + describe(shape) + " is past the limit of " + MAX_ENTRIES + " entries");
    }
    try {
      return new NumericArray(
          label, shape, new double[(int) entries], new double[complex ? (int) entries : 0]);
    } catch (OutOfMemoryError e) {
      throw tooLarge(label + ": " + describe(shape), ((long) entries) * (complex ? 16 : 8), e);
    }
  }

  /** How many values a shape has; a double, as a damaged file's shape may overflow a long. */
  public static double entries(int... shape) {
    return Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
  }

  /** The refusal of {@code what}, which needs more memory than is left. */
  public static BadInputException tooLarge(String what, long bytes) {
    return BadInputException.formatted(
        "%s needs %s MB, more than is free in a heap of %s; raise it, as in JAVA_OPTS=-Xmx8g",
        what, bytes >> 20, FileUtils.byteCountToDisplaySize(Runtime.getRuntime().maxMemory()));
  }

  static BadInputException tooLarge(String what, long bytes, OutOfMemoryError cause) {
    BadInputException refusal = tooLarge(what, bytes);
    refusal.addSuppressed(cause);
    return refusal;
  }

  /** A shape as in {@code 250 x 500}. */
  public static String describe(int... shape) {
    return shape.length == 0
        ? "1 x 1"
        : Arrays.stream(shape).mapToObj(Integer::toString).collect(Collectors.joining(" x "));
  }

  public static NumericArray of(String label, Matrix matrix) {
    int rows = matrix.rows();
    NumericArray array = zeros(label, matrix.complex(), rows, matrix.columns());
    Arrays.setAll(array.real, i -> matrix.real(i % rows, i / rows));
    Arrays.setAll(array.imaginary, i -> matrix.imaginary(i % rows, i / rows));
    return array;
  }

  public boolean complex() {
    return imaginary.length > 0;
  }

  public int size() {
    return real.length;
  }

  /** The length along an axis, which is 1 beyond the last. */
  public int length(int axis) {
    return axis < shape.length ? shape[axis] : 1;
  }

  public double imaginaryAt(int index) {
    return complex() ? imaginary[index] : 0;
  }

  /** The same values in another shape. */
  public NumericArray reshaped(int... newShape) {
    return new NumericArray(label, newShape, real, imaginary);
  }

  /** Refuses NaN and infinity, naming the first one's position. */
  public NumericArray requireFinite() {
    for (int i = 0; i < real.length; i++) {
      double value = Double.isFinite(real[i]) ? imaginaryAt(i) : real[i];
      if (!Double.isFinite(value)) {
        throw new BadInputException(
            label + ": " + value + " at " + position(i) + " (counted from 1)");
      }
    }
    return this;
  }

  /** Refuses more than two dimensions. */
  public NumericArray requireMatrix() {
    if ((long) length(0) * length(1) != size()) {
      throw new BadInputException(label + ": a matrix is needed, but this is " + describe(shape));
    }
    return this;
  }

  /** The values times {@code scale}, in single precision. */
  public Matrix toMatrix(double scale) {
    requireMatrix();
    int rows = length(0);
    Matrix matrix = Matrix.zeros(rows, length(1), complex());
    for (int i = 0; i < real.length; i++) {
      matrix.set(i % rows, i / rows, scale * real[i], scale * imaginaryAt(i));
    }
    return matrix;
  }

  /** The root of the entries' mean power, safe from overflow and underflow. */
  public double rootMeanSquare() {
    return rootMeanSquare(0, size());
  }

  /** The same for the entries from {@code from} up to {@code to}. */
  public double rootMeanSquare(int from, int to) {
    double largest = 0;
    for (int i = from; i < to; i++) {
      largest = Math.max(largest, Math.max(Math.abs(real[i]), Math.abs(imaginaryAt(i))));
    }
    double sum = 0;
    for (int i = from; i < to && largest > 0; i++) {
      double re = real[i] / largest;
      double im = imaginaryAt(i) / largest;
      sum += re * re + im * im;
    }
    return largest * Math.sqrt(sum / (to - from));
  }

  private String position(int index) {
    int rest = index / length(0);
    String place = "row " + (index % length(0) + 1) + ", column " + (rest % length(1) + 1);
    return shape.length > 2 ? place + ", page " + (rest / length(1) + 1) : place;
  }
}
