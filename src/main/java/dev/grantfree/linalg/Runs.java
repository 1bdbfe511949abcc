package dev.grantfree.linalg;

import static dev.grantfree.linalg.Vectors.LANES;
import static dev.grantfree.linalg.Vectors.load;
import static dev.grantfree.linalg.Vectors.spread;

import jdk.incubator.vector.FloatVector;

/**
 * Products that hold a few weights in registers while they run along those terms' planes: best for
 * long planes picked from all over an operand, as the processor then fetches ahead of them.
 *
 * <p>A run is named planes × terms. It fetches all weights before it spreads any: a vector that
 * lives across a call that the JIT has not inlined is read from the stack in every turn of the
 * loop.
 */
final class Runs {
  // This much of the result, in floats, stays in the first-level cache.
  private static final int CACHED_RESULT = 4096;
  private static final int SHORTEST_RUN = 512;

  private Runs() {}

  /** Adds to the first {@code length} rows, a multiple of the vector length. */
  static void combine(Operand matrix, int length, Terms terms, float[] out, int to) {
    int rows = matrix.rows();
    int chunk = Math.max(SHORTEST_RUN, Integer.highestOneBit(CACHED_RESULT / terms.planes()));
    for (int row = terms.firstRow; row < length; row += chunk) {
      int run = Math.min(chunk, length - row);
      for (int k = 0; k < terms.realTerms(); k += 4) {
        int p = 0;
        for (; p + 2 <= terms.planes(); p += 2) {
          run2x4(matrix.data, row, run, terms, k, p, out, to + p * rows + row, rows);
        }
        if (p < terms.planes()) {
          run1x4(matrix.data, row, run, terms, k, p, out, to + p * rows + row);
        }
      }
    }
  }

  private static void run2x4(
      float[] data,
      int row,
      int length,
      Terms terms,
      int k,
      int plane,
      float[] out,
      int at,
      int rows) {
    float weightA0 = terms.weight(plane, k);
    float weightA1 = terms.weight(plane, k + 1);
    float weightA2 = terms.weight(plane, k + 2);
    float weightA3 = terms.weight(plane, k + 3);
    float weightB0 = terms.weight(plane + 1, k);
    float weightB1 = terms.weight(plane + 1, k + 1);
    float weightB2 = terms.weight(plane + 1, k + 2);
    float weightB3 = terms.weight(plane + 1, k + 3);
    int from0 = terms.start(k) + row;
    int from1 = terms.start(k + 1) + row;
    int from2 = terms.start(k + 2) + row;
    int from3 = terms.start(k + 3) + row;
    FloatVector a0 = spread(weightA0);
    FloatVector a1 = spread(weightA1);
    FloatVector a2 = spread(weightA2);
    FloatVector a3 = spread(weightA3);
    FloatVector b0 = spread(weightB0);
    FloatVector b1 = spread(weightB1);
    FloatVector b2 = spread(weightB2);
    FloatVector b3 = spread(weightB3);
    for (int i = 0; i < length; i += LANES) {
      FloatVector sumA = load(out, at + i);
      FloatVector sumB = load(out, at + rows + i);
      FloatVector values = load(data, from0 + i);
      sumA = values.fma(a0, sumA);
      sumB = values.fma(b0, sumB);
      values = load(data, from1 + i);
      sumA = values.fma(a1, sumA);
      sumB = values.fma(b1, sumB);
      values = load(data, from2 + i);
      sumA = values.fma(a2, sumA);
      sumB = values.fma(b2, sumB);
      values = load(data, from3 + i);
      sumA = values.fma(a3, sumA);
      sumB = values.fma(b3, sumB);
      sumA.intoArray(out, at + i);
      sumB.intoArray(out, at + rows + i);
    }
  }

  private static void run1x4(
      float[] data, int row, int length, Terms terms, int k, int plane, float[] out, int at) {
    float weightA0 = terms.weight(plane, k);
    float weightA1 = terms.weight(plane, k + 1);
    float weightA2 = terms.weight(plane, k + 2);
    float weightA3 = terms.weight(plane, k + 3);
    int from0 = terms.start(k) + row;
    int from1 = terms.start(k + 1) + row;
    int from2 = terms.start(k + 2) + row;
    int from3 = terms.start(k + 3) + row;
    FloatVector a0 = spread(weightA0);
    FloatVector a1 = spread(weightA1);
    FloatVector a2 = spread(weightA2);
    FloatVector a3 = spread(weightA3);
    for (int i = 0; i < length; i += LANES) {
      FloatVector sum = load(out, at + i);
      sum = load(data, from0 + i).fma(a0, sum);
      sum = load(data, from1 + i).fma(a1, sum);
      sum = load(data, from2 + i).fma(a2, sum);
      sum = load(data, from3 + i).fma(a3, sum);
      sum.intoArray(out, at + i);
    }
  }
}
