package dev.grantfree.receiver.exact;

import dev.grantfree.core.Dictionary;
import java.util.Arrays;
import java.util.List;

/** A vector in double precision. The imaginary parts of a real one stay zero. */
record DoubleVector(double[] re, double[] im, boolean complex) {
  DoubleVector(int length, boolean complex) {
    this(new double[length], new double[length], complex);
  }

  static DoubleVector ofColumn(Dictionary matrix, int column) {
    int rows = matrix.rows();
    float[] values = new float[2 * rows];
    matrix.writeColumn(column, values, 0);
    DoubleVector vector = new DoubleVector(rows, matrix.complex());
    Arrays.setAll(vector.re, i -> values[i]);
    Arrays.setAll(vector.im, i -> values[rows + i]);
    return vector;
  }

  /** A copy that is cut, or filled up with zeros. */
  DoubleVector resized(int length) {
    return new DoubleVector(Arrays.copyOf(re, length), Arrays.copyOf(im, length), complex);
  }

  /** A copy in which the last entry has taken the place of this one. */
  DoubleVector without(int index) {
    DoubleVector shorter = resized(re.length - 1);
    if (index < shorter.re.length) {
      shorter.re[index] = re[re.length - 1];
      shorter.im[index] = im[re.length - 1];
    }
    return shorter;
  }

  /** Adds (real + i · imaginary) times {@code other}. */
  void add(double real, double imaginary, DoubleVector other) {
    add(real, other.re, re);
    if (complex) {
      add(-imaginary, other.im, re);
      add(real, other.im, im);
      add(imaginary, other.re, im);
    }
  }

  /**
   * Adds {@code factor} times the sum of the vectors, each weighted by its entry of {@code
   * weights}.
   */
  void addProduct(double factor, List<DoubleVector> vectors, DoubleVector weights) {
    for (int k = 0; k < vectors.size(); k++) {
      add(factor * weights.re[k], factor * weights.im[k], vectors.get(k));
    }
  }

  /** Sets an entry to aᴴb. */
  void setInnerProduct(int index, DoubleVector a, DoubleVector b) {
    double real = 0;
    double imaginary = 0;
    for (int i = 0; i < a.re.length; i++) {
      real += a.re[i] * b.re[i] + a.im[i] * b.im[i];
      imaginary += a.re[i] * b.im[i] - a.im[i] * b.re[i];
    }
    re[index] = real;
    im[index] = imaginary;
  }

  /** Adds {@code factor} times each entry's squared magnitude to {@code sums}. */
  void addEnergiesTo(double factor, double[] sums) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += factor * (re[i] * re[i] + im[i] * im[i]);
    }
  }

  double energy(int index) {
    return re[index] * re[index] + im[index] * im[index];
  }

  double energy() {
    double sum = 0;
    for (int i = 0; i < re.length; i++) {
      sum += energy(i);
    }
    return sum;
  }

  private static void add(double factor, double[] from, double[] to) {
    for (int i = 0; i < to.length; i++) {
      to[i] += factor * from[i];
    }
  }
}
