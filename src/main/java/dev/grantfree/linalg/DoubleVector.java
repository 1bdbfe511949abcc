package dev.grantfree.linalg;

import dev.grantfree.core.Dictionary;
import java.util.Arrays;
import java.util.List;

/** A vector in double precision. The imaginary parts of a real one stay zero. */
public record DoubleVector(double[] re, double[] im, boolean complex) {
  public DoubleVector(int length, boolean complex) {
    this(new double[length], new double[length], complex);
  }

  public static DoubleVector ofColumn(Dictionary matrix, int column) {
    int rows = matrix.rows();
    float[] values = new float[2 * rows];
    matrix.writeColumn(column, values, 0);
    DoubleVector vector = new DoubleVector(rows, matrix.complex());
    Arrays.setAll(vector.re, i -> values[i]);
    Arrays.setAll(vector.im, i -> values[rows + i]);
    return vector;
  }

  /** A copy that is cut, or filled up with zeros. */
  public DoubleVector resized(int length) {
    return new DoubleVector(Arrays.copyOf(re, length), Arrays.copyOf(im, length), complex);
  }

  /** A copy in which the last entry has taken the place of this one. */
  public DoubleVector without(int index) {
    DoubleVector shorter = resized(re.length - 1);
    if (index < shorter.re.length) {
      shorter.re[index] = re[re.length - 1];
      shorter.im[index] = im[re.length - 1];
    }
    return shorter;
  }

  /** Adds (real + i · imaginary) times {@code other}. */
  public void add(double real, double imaginary, DoubleVector other) {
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
  public void addProduct(double factor, List<DoubleVector> vectors, DoubleVector weights) {
    for (int k = 0; k < vectors.size(); k++) {
      add(factor * weights.re[k], factor * weights.im[k], vectors.get(k));
    }
  }

  /** Sets an entry to aᴴb. */
  public void setInnerProduct(int index, DoubleVector a, DoubleVector b) {
    double real = 0;
    double imaginary = 0;
    for (int i = 0; i < a.re.length; i++) {
      real += a.re[i] * b.re[i] + a.im[i] * b.im[i];
      imaginary += a.re[i] * b.im[i] - a.im[i] * b.re[i];
    }
    re[index] = real;
    im[index] = imaginary;
  }

  /** Adds each entry's squared magnitude to {@code sums}. */
  public void addEnergiesTo(double[] sums) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += energy(i);
    }
  }

  public double energy(int index) {
    return re[index] * re[index] + im[index] * im[index];
  }

  public double energy() {
    double sum = 0;
    for (int i = 0; i < re.length; i++) {
      sum += energy(i);
    }
    return sum;
  }

  /** The energy of the entries from {@code first} on, in all these vectors. */
  public static double energyFrom(int first, List<DoubleVector> vectors) {
    double sum = 0;
    for (DoubleVector vector : vectors) {
      for (int i = first; i < vector.re.length; i++) {
        sum += vector.energy(i);
      }
    }
    return sum;
  }

  /**
   * Takes the rows of [G V], where G = LLᴴ is square and positive, and turns V into L⁻¹V.
   *
   * @return log det G
   */
  public static double whiten(List<DoubleVector> rows) {
    double logDeterminant = 0;
    for (int i = 0; i < rows.size(); i++) {
      DoubleVector row = rows.get(i);
      double pivot = Math.max(row.re[i], Double.MIN_NORMAL);
      logDeterminant += Math.log(pivot);
      for (int j = i + 1; j < rows.size(); j++) {
        rows.get(j).add(-row.re[j] / pivot, row.im[j] / pivot, row);
      }
      double scale = 1 / Math.sqrt(pivot);
      Arrays.setAll(row.re, k -> scale * row.re[k]);
      Arrays.setAll(row.im, k -> scale * row.im[k]);
    }
    return logDeterminant;
  }

  public void set(int index, double real, double imaginary) {
    re[index] = real;
    im[index] = imaginary;
  }

  private static void add(double factor, double[] from, double[] to) {
    for (int i = 0; i < to.length; i++) {
      to[i] += factor * from[i];
    }
  }
}
