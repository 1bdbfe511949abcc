package dev.grantfree.linalg;

import static dev.grantfree.linalg.Vectors.LANES;
import static dev.grantfree.linalg.Vectors.load;
import static dev.grantfree.linalg.Vectors.spread;

import jdk.incubator.vector.FloatVector;

/**
 * Products that hold a tile of the result in registers while they run through all terms: best for
 * an operand stored in panels, and for short planes.
 *
 * <p>A tile is named planes × vectors. Eight sums at once keep both multiply-add units busy. They
 * are written out by hand, as the JIT keeps vectors in registers only when they are local
 * variables.
 */
final class Tiles {
  private Tiles() {}

  /** Adds to the first {@code length} rows, a multiple of the vector length. */
  static void combine(Operand matrix, int length, Terms terms, float[] out, int to) {
    for (int row = terms.firstRow; row < length; row += 8 * LANES) {
      int end = Math.min(row + 8 * LANES, length);
      for (int plane = 0; plane < terms.planes; plane += terms.groupSize(plane)) {
        combineGroup(matrix, row, end, terms, plane, out, to);
      }
    }
  }

  private static void combineGroup(
      Operand matrix, int start, int end, Terms terms, int leader, float[] out, int to) {
    int size = terms.groupSize(leader);
    int row = start;
    for (int height = 8 / size * LANES; row + height <= end; row += height) {
      switch (size) {
        case 4 -> tile4x2(matrix, row, terms, leader, out, to);
        case 2 -> tile2x4(matrix, row, terms, leader, out, to);
        default -> tile1x8(matrix, row, terms, leader, out, to);
      }
    }
    if (row + 4 * LANES <= end) {
      tile1x4(matrix, row, terms, leader, out, to);
      row += 4 * LANES;
    }
    for (; row < end; row += LANES) {
      for (int plane = leader; plane < leader + size; plane++) {
        tile1x1(matrix, row, terms, plane, out, to);
      }
    }
  }

  private static void tile4x2(
      Operand matrix, int row, Terms terms, int plane, float[] out, int to) {
    float[] data = matrix.data;
    float[] weights = terms.weights;
    int[] starts = terms.starts;
    int count = terms.count;
    int rows = matrix.rows();
    int within = matrix.within(row);
    int first = terms.firstWeight(plane);
    int at = to + plane * rows + row;
    FloatVector a0 = load(out, at);
    FloatVector a1 = load(out, at + LANES);
    FloatVector b0 = load(out, at + rows);
    FloatVector b1 = load(out, at + rows + LANES);
    FloatVector c0 = load(out, at + 2 * rows);
    FloatVector c1 = load(out, at + 2 * rows + LANES);
    FloatVector d0 = load(out, at + 3 * rows);
    FloatVector d1 = load(out, at + 3 * rows + LANES);
    for (int k = 0; k < count; k++) {
      int from = starts[k] + within;
      FloatVector v0 = load(data, from);
      FloatVector v1 = load(data, from + LANES);
      FloatVector weight = spread(weights[first + 4 * k]);
      a0 = v0.fma(weight, a0);
      a1 = v1.fma(weight, a1);
      weight = spread(weights[first + 4 * k + 1]);
      b0 = v0.fma(weight, b0);
      b1 = v1.fma(weight, b1);
      weight = spread(weights[first + 4 * k + 2]);
      c0 = v0.fma(weight, c0);
      c1 = v1.fma(weight, c1);
      weight = spread(weights[first + 4 * k + 3]);
      d0 = v0.fma(weight, d0);
      d1 = v1.fma(weight, d1);
    }
    a0.intoArray(out, at);
    a1.intoArray(out, at + LANES);
    b0.intoArray(out, at + rows);
    b1.intoArray(out, at + rows + LANES);
    c0.intoArray(out, at + 2 * rows);
    c1.intoArray(out, at + 2 * rows + LANES);
    d0.intoArray(out, at + 3 * rows);
    d1.intoArray(out, at + 3 * rows + LANES);
  }

  private static void tile2x4(
      Operand matrix, int row, Terms terms, int plane, float[] out, int to) {
    float[] data = matrix.data;
    float[] weights = terms.weights;
    int[] starts = terms.starts;
    int count = terms.count;
    int rows = matrix.rows();
    int within = matrix.within(row);
    int first = terms.firstWeight(plane);
    int at = to + plane * rows + row;
    FloatVector a0 = load(out, at);
    FloatVector a1 = load(out, at + LANES);
    FloatVector a2 = load(out, at + 2 * LANES);
    FloatVector a3 = load(out, at + 3 * LANES);
    FloatVector b0 = load(out, at + rows);
    FloatVector b1 = load(out, at + rows + LANES);
    FloatVector b2 = load(out, at + rows + 2 * LANES);
    FloatVector b3 = load(out, at + rows + 3 * LANES);
    for (int k = 0; k < count; k++) {
      int from = starts[k] + within;
      FloatVector v0 = load(data, from);
      FloatVector v1 = load(data, from + LANES);
      FloatVector v2 = load(data, from + 2 * LANES);
      FloatVector v3 = load(data, from + 3 * LANES);
      FloatVector weight = spread(weights[first + 2 * k]);
      a0 = v0.fma(weight, a0);
      a1 = v1.fma(weight, a1);
      a2 = v2.fma(weight, a2);
      a3 = v3.fma(weight, a3);
      weight = spread(weights[first + 2 * k + 1]);
      b0 = v0.fma(weight, b0);
      b1 = v1.fma(weight, b1);
      b2 = v2.fma(weight, b2);
      b3 = v3.fma(weight, b3);
    }
    a0.intoArray(out, at);
    a1.intoArray(out, at + LANES);
    a2.intoArray(out, at + 2 * LANES);
    a3.intoArray(out, at + 3 * LANES);
    b0.intoArray(out, at + rows);
    b1.intoArray(out, at + rows + LANES);
    b2.intoArray(out, at + rows + 2 * LANES);
    b3.intoArray(out, at + rows + 3 * LANES);
  }

  private static void tile1x8(
      Operand matrix, int row, Terms terms, int plane, float[] out, int to) {
    float[] data = matrix.data;
    float[] weights = terms.weights;
    int[] starts = terms.starts;
    int count = terms.count;
    int rows = matrix.rows();
    int within = matrix.within(row);
    int first = terms.firstWeight(plane);
    int at = to + plane * rows + row;
    FloatVector a0 = load(out, at);
    FloatVector a1 = load(out, at + LANES);
    FloatVector a2 = load(out, at + 2 * LANES);
    FloatVector a3 = load(out, at + 3 * LANES);
    FloatVector a4 = load(out, at + 4 * LANES);
    FloatVector a5 = load(out, at + 5 * LANES);
    FloatVector a6 = load(out, at + 6 * LANES);
    FloatVector a7 = load(out, at + 7 * LANES);
    for (int k = 0; k < count; k++) {
      int from = starts[k] + within;
      FloatVector weight = spread(weights[first + k]);
      a0 = load(data, from).fma(weight, a0);
      a1 = load(data, from + LANES).fma(weight, a1);
      a2 = load(data, from + 2 * LANES).fma(weight, a2);
      a3 = load(data, from + 3 * LANES).fma(weight, a3);
      a4 = load(data, from + 4 * LANES).fma(weight, a4);
      a5 = load(data, from + 5 * LANES).fma(weight, a5);
      a6 = load(data, from + 6 * LANES).fma(weight, a6);
      a7 = load(data, from + 7 * LANES).fma(weight, a7);
    }
    a0.intoArray(out, at);
    a1.intoArray(out, at + LANES);
    a2.intoArray(out, at + 2 * LANES);
    a3.intoArray(out, at + 3 * LANES);
    a4.intoArray(out, at + 4 * LANES);
    a5.intoArray(out, at + 5 * LANES);
    a6.intoArray(out, at + 6 * LANES);
    a7.intoArray(out, at + 7 * LANES);
  }

  private static void tile1x4(
      Operand matrix, int row, Terms terms, int plane, float[] out, int to) {
    float[] data = matrix.data;
    float[] weights = terms.weights;
    int[] starts = terms.starts;
    int count = terms.count;
    int rows = matrix.rows();
    int within = matrix.within(row);
    int first = terms.firstWeight(plane);
    int at = to + plane * rows + row;
    FloatVector a0 = load(out, at);
    FloatVector a1 = load(out, at + LANES);
    FloatVector a2 = load(out, at + 2 * LANES);
    FloatVector a3 = load(out, at + 3 * LANES);
    for (int k = 0; k < count; k++) {
      int from = starts[k] + within;
      FloatVector weight = spread(weights[first + k]);
      a0 = load(data, from).fma(weight, a0);
      a1 = load(data, from + LANES).fma(weight, a1);
      a2 = load(data, from + 2 * LANES).fma(weight, a2);
      a3 = load(data, from + 3 * LANES).fma(weight, a3);
    }
    a0.intoArray(out, at);
    a1.intoArray(out, at + LANES);
    a2.intoArray(out, at + 2 * LANES);
    a3.intoArray(out, at + 3 * LANES);
  }

  private static void tile1x1(
      Operand matrix, int row, Terms terms, int plane, float[] out, int to) {
    float[] data = matrix.data;
    float[] weights = terms.weights;
    int[] starts = terms.starts;
    int count = terms.count;
    int rows = matrix.rows();
    int within = matrix.within(row);
    int first = terms.firstWeight(plane);
    int step = terms.groupSize(plane);
    int at = to + plane * rows + row;
    FloatVector a0 = load(out, at);
    for (int k = 0; k < count; k++) {
      int from = starts[k] + within;
      FloatVector weight = spread(weights[first + step * k]);
      a0 = load(data, from).fma(weight, a0);
    }
    a0.intoArray(out, at);
  }
}
