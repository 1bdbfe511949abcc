package dev.grantfree.linalg;

import java.util.Arrays;

/** Plain loops, for JVMs and processors without usable vectors, and for the ends of rows. */
final class PlainArithmetic implements Arithmetic {
  private final String description;

  PlainArithmetic(String reason) {
    this.description = "plain loops (" + reason + ")";
  }

  @Override
  public void combine(Operand matrix, Terms terms, float[] out, int to) {
    int run = matrix.contiguous() ? matrix.rows() : Operand.PANEL;
    for (int row = terms.firstRow; row < matrix.rows(); row += run) {
      combineRows(matrix, row, Math.min(run, matrix.rows() - row), terms, out, to);
    }
  }

  /** As {@link #combine}, for rows that lie together in memory. */
  static void combineRows(Operand matrix, int row, int length, Terms terms, float[] out, int to) {
    int within = matrix.within(row);
    for (int k = 0; k < terms.realTerms(); k++) {
      for (int p = 0; p < terms.planes(); p++) {
        int at = to + p * matrix.rows() + row;
        scaleInto(terms.weight(p, k), matrix.data, terms.start(k) + within, out, at, length);
      }
    }
  }

  @Override
  public float dot(float[] a, int aFrom, float[] b, int bFrom, int length) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += a[aFrom + i] * b[bFrom + i];
    }
    return (float) sum;
  }

  @Override
  public void addScaled(float factor, float[] source, int from, float[] out, int to, int length) {
    scaleInto(factor, source, from, out, to, length);
  }

  @Override
  public void scale(float factor, float[] source, int from, float[] out, int to, int length) {
    for (int i = 0; i < length; i++) {
      out[to + i] = factor * source[from + i];
    }
  }

  @Override
  public void addSquares(
      float[] source, int from, int stride, int planes, float[] out, int length) {
    addSquares(source, from, stride, planes, out, 0, length);
  }

  static void addSquares(
      float[] source, int from, int stride, int planes, float[] out, int first, int end) {
    for (int p = 0, at = from; first < end && p < planes; p++, at += stride) {
      for (int i = first; i < end; i++) {
        out[i] += source[at + i] * source[at + i];
      }
    }
  }

  @Override
  public int countAbove(int limit, int[] values, int length) {
    return countAbove(limit, values, 0, length);
  }

  static int countAbove(int limit, int[] values, int first, int end) {
    int count = 0;
    for (int i = first; i < end; i++) {
      count += (limit - values[i]) >>> (Integer.SIZE - 1);
    }
    return count;
  }

  @Override
  public void substitute(
      float[] triangle, int planes, float[] data, int start, int stride, int length) {
    for (int p = 0; p < planes; p++) {
      int at = start + p * stride;
      for (int q = 0; q < p; q++) {
        scaleInto(triangle[4 * p + q], data, start + q * stride, data, at, length);
      }
      scale(triangle[5 * p], data, at, data, at, length);
    }
  }

  @Override
  public int indicesAbove(float limit, float[] values, int length, int[] indices) {
    return appendIndicesAbove(limit, values, 0, length, indices, 0);
  }

  /** Adds those of [{@code from}, {@code to}) to the {@code listed} ones, and returns the total. */
  static int appendIndicesAbove(
      float limit, float[] values, int from, int to, int[] indices, int listed) {
    int limitBits = magnitudeBits(limit);
    int count = listed;
    for (int i = from; i < to; i++) {
      indices[count] = i;
      count += (limitBits - magnitudeBits(values[i])) >>> 31;
    }
    return count;
  }

  /** Magnitudes order as these bits do, which spares a branch that could not be predicted. */
  static int magnitudeBits(float value) {
    return Float.floatToRawIntBits(value) & Integer.MAX_VALUE;
  }

  @Override
  public float spin(int count) {
    float[] values = new float[1024];
    for (int done = 0; done < count; done += values.length) {
      for (int i = 0; i < values.length; i++) {
        values[i] = values[i] * 0.5f + 1;
      }
    }
    return values[0];
  }

  @Override
  public void addNarrow(
      int[] packed, int start, int ints, float sign, float[] right, int from, float[] sums) {
    for (int row = 0; row < 4 * ints; row++) {
      int at = start + row / 4 * NarrowMatrix.PANEL;
      int shift = 8 * (row % 4);
      float weight = sign * right[from + row];
      for (int i = 0; i < NarrowMatrix.PANEL; i++) {
        sums[i] += weight * (packed[at + i] << shift);
      }
    }
  }

  @Override
  public void multiplyHalves(
      int[] packed, int start, int rows, float[] right, int from, float[] out) {
    int half = Operand.PANEL / 2;
    Arrays.fill(out, 0, Operand.PANEL, 0);
    for (int k = 0; k < rows; k++) {
      for (int i = 0; i < half; i++) {
        out[i] += right[from + k] * packed[start + k * half + i];
        out[half + i] += right[from + k] * (packed[start + k * half + i] << Short.SIZE);
      }
    }
  }

  @Override
  public void log1p(float[] values, float[] out, int length) {
    log1p(values, out, 0, length);
  }

  static void log1p(float[] values, float[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] = (float) Math.log(1.0 + values[i]);
    }
  }

  @Override
  public void sigmoid(float[] values, int length) {
    sigmoid(values, 0, length);
  }

  static void sigmoid(float[] values, int from, int to) {
    for (int i = from; i < to; i++) {
      float logOdds =
          Math.max(-Floats.EXTREME_LOG_ODDS, Math.min(values[i], Floats.EXTREME_LOG_ODDS));
      values[i] = (float) (1 / (1 + Math.exp(-logOdds)));
    }
  }

  @Override
  public int panelRows() {
    return 128;
  }

  @Override
  public String description() {
    return description;
  }

  static void scaleInto(float factor, float[] source, int from, float[] out, int to, int length) {
    for (int i = 0; i < length; i++) {
      out[to + i] += factor * source[from + i];
    }
  }
}
