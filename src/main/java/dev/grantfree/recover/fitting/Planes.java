package dev.grantfree.recover.fitting;

import java.util.Arrays;

/** Arithmetic on real or complex vectors, each held as one or two planes of doubles. */
final class Planes {
  private Planes() {}

  /** The vector of {@code parts} planes that starts at plane {@code first} of {@code values}. */
  static double[][] cut(double[] values, int first, int parts, int length) {
    double[][] vector = new double[parts][];
    Arrays.setAll(
        vector, p -> Arrays.copyOfRange(values, (first + p) * length, (first + p + 1) * length));
    return vector;
  }

  static double[][] copy(double[][] vector) {
    return Arrays.stream(vector).map(double[]::clone).toArray(double[][]::new);
  }

  static double energy(double[][] vector) {
    return dot(vector[0], vector[0]) + (vector.length == 2 ? dot(vector[1], vector[1]) : 0);
  }

  /** The squared magnitude of one entry. */
  static double energy(double[][] vector, int index) {
    double imaginary = imaginary(vector, index);
    return vector[0][index] * vector[0][index] + imaginary * imaginary;
  }

  static double imaginary(double[][] vector, int index) {
    return vector.length == 2 ? vector[1][index] : 0;
  }

  static void set(double[][] vector, int index, double real, double imaginary) {
    vector[0][index] = real;
    if (vector.length == 2) {
      vector[1][index] = imaginary;
    }
  }

  /** Writes aᴴb to one entry of {@code target}. */
  static void inner(double[][] a, double[][] b, double[][] target, int index) {
    target[0][index] = dot(a[0], b[0]);
    if (a.length == 2) {
      target[0][index] += dot(a[1], b[1]);
      target[1][index] = dot(a[0], b[1]) - dot(a[1], b[0]);
    }
  }

  /** target += (real + i · imaginary) · source. */
  static void add(double real, double imaginary, double[][] source, double[][] target) {
    add(real, source[0], target[0]);
    if (source.length == 2) {
      add(real, source[1], target[1]);
      add(-imaginary, source[1], target[0]);
      add(imaginary, source[0], target[1]);
    }
  }

  static void add(double factor, double[] source, double[] target) {
    for (int i = 0; i < source.length; i++) {
      target[i] += factor * source[i];
    }
  }

  static void scale(double factor, double[][] vector) {
    for (double[] plane : vector) {
      for (int i = 0; i < plane.length; i++) {
        plane[i] *= factor;
      }
    }
  }

  /** In four sums, as each addition to one sum would wait for the last. */
  static double dot(double[] a, double[] b) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = 0;
    for (; i < a.length - 3; i += 4) {
      first += a[i] * b[i];
      second += a[i + 1] * b[i + 1];
      third += a[i + 2] * b[i + 2];
      fourth += a[i + 3] * b[i + 3];
    }
    for (; i < a.length; i++) {
      first += a[i] * b[i];
    }
    return first + second + third + fourth;
  }
}
