package dev.grantfree.linalg;

import static dev.grantfree.linalg.Vectors.LANES;
import static dev.grantfree.linalg.Vectors.SPECIES;
import static dev.grantfree.linalg.Vectors.lastLanes;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;

/**
 * The {@link Tiles} of a complex operand. Each adds to {@code out} from {@code at} on.
 *
 * <p>Conjugate weights cost nothing: a·w̄ is a·w with the parts of a, and of the result, exchanged.
 */
final class ComplexTiles {
  private ComplexTiles() {}

  static void tile2x4(Operand matrix, int row, Terms terms, int column, float[] out, int at) {
    float[] data = matrix.data;
    float[] weights = terms.weights;
    int[] starts = terms.starts;
    int count = terms.count;
    int termStep = terms.termStep;
    int columnStep = terms.columnStep;
    int partStep = terms.partStep;
    int imaginary = terms.conjugated ? -matrix.planeStride : matrix.planeStride;
    FloatVector zero = FloatVector.zero(SPECIES);
    int within = matrix.within(row) - Math.min(imaginary, 0);
    FloatVector a0 = zero;
    FloatVector a1 = zero;
    FloatVector a2 = zero;
    FloatVector a3 = zero;
    FloatVector b0 = zero;
    FloatVector b1 = zero;
    FloatVector b2 = zero;
    FloatVector b3 = zero;
    FloatVector c0 = zero;
    FloatVector c1 = zero;
    FloatVector c2 = zero;
    FloatVector c3 = zero;
    FloatVector d0 = zero;
    FloatVector d1 = zero;
    FloatVector d2 = zero;
    FloatVector d3 = zero;
    for (int k = 0, w = terms.first + column * terms.columnStep; k < count; k++, w += termStep) {
      int from = starts[k] + within;
      FloatVector real0 = broadcast(SPECIES, weights[w]);
      FloatVector up0 = broadcast(SPECIES, weights[w + partStep]);
      FloatVector down0 = up0.neg();
      FloatVector real1 = broadcast(SPECIES, weights[w + columnStep]);
      FloatVector up1 = broadcast(SPECIES, weights[w + columnStep + partStep]);
      FloatVector down1 = up1.neg();
      FloatVector values = fromArray(SPECIES, data, from);
      a0 = values.fma(real0, a0);
      b0 = values.fma(up0, b0);
      c0 = values.fma(real1, c0);
      d0 = values.fma(up1, d0);
      values = fromArray(SPECIES, data, from + LANES);
      a1 = values.fma(real0, a1);
      b1 = values.fma(up0, b1);
      c1 = values.fma(real1, c1);
      d1 = values.fma(up1, d1);
      values = fromArray(SPECIES, data, from + 2 * LANES);
      a2 = values.fma(real0, a2);
      b2 = values.fma(up0, b2);
      c2 = values.fma(real1, c2);
      d2 = values.fma(up1, d2);
      values = fromArray(SPECIES, data, from + 3 * LANES);
      a3 = values.fma(real0, a3);
      b3 = values.fma(up0, b3);
      c3 = values.fma(real1, c3);
      d3 = values.fma(up1, d3);
      values = fromArray(SPECIES, data, from + imaginary);
      a0 = values.fma(down0, a0);
      b0 = values.fma(real0, b0);
      c0 = values.fma(down1, c0);
      d0 = values.fma(real1, d0);
      values = fromArray(SPECIES, data, from + imaginary + LANES);
      a1 = values.fma(down0, a1);
      b1 = values.fma(real0, b1);
      c1 = values.fma(down1, c1);
      d1 = values.fma(real1, d1);
      values = fromArray(SPECIES, data, from + imaginary + 2 * LANES);
      a2 = values.fma(down0, a2);
      b2 = values.fma(real0, b2);
      c2 = values.fma(down1, c2);
      d2 = values.fma(real1, d2);
      values = fromArray(SPECIES, data, from + imaginary + 3 * LANES);
      a3 = values.fma(down0, a3);
      b3 = values.fma(real0, b3);
      c3 = values.fma(down1, c3);
      d3 = values.fma(real1, d3);
    }
    int rows = matrix.rows();
    int a = terms.conjugated ? at + rows : at;
    int b = terms.conjugated ? at : at + rows;
    int c = a + 2 * rows;
    int d = b + 2 * rows;
    FloatVector factor = broadcast(SPECIES, terms.factor);
    a0.fma(factor, fromArray(SPECIES, out, a)).intoArray(out, a);
    a1.fma(factor, fromArray(SPECIES, out, a + LANES)).intoArray(out, a + LANES);
    a2.fma(factor, fromArray(SPECIES, out, a + 2 * LANES)).intoArray(out, a + 2 * LANES);
    a3.fma(factor, fromArray(SPECIES, out, a + 3 * LANES)).intoArray(out, a + 3 * LANES);
    b0.fma(factor, fromArray(SPECIES, out, b)).intoArray(out, b);
    b1.fma(factor, fromArray(SPECIES, out, b + LANES)).intoArray(out, b + LANES);
    b2.fma(factor, fromArray(SPECIES, out, b + 2 * LANES)).intoArray(out, b + 2 * LANES);
    b3.fma(factor, fromArray(SPECIES, out, b + 3 * LANES)).intoArray(out, b + 3 * LANES);
    c0.fma(factor, fromArray(SPECIES, out, c)).intoArray(out, c);
    c1.fma(factor, fromArray(SPECIES, out, c + LANES)).intoArray(out, c + LANES);
    c2.fma(factor, fromArray(SPECIES, out, c + 2 * LANES)).intoArray(out, c + 2 * LANES);
    c3.fma(factor, fromArray(SPECIES, out, c + 3 * LANES)).intoArray(out, c + 3 * LANES);
    d0.fma(factor, fromArray(SPECIES, out, d)).intoArray(out, d);
    d1.fma(factor, fromArray(SPECIES, out, d + LANES)).intoArray(out, d + LANES);
    d2.fma(factor, fromArray(SPECIES, out, d + 2 * LANES)).intoArray(out, d + 2 * LANES);
    d3.fma(factor, fromArray(SPECIES, out, d + 3 * LANES)).intoArray(out, d + 3 * LANES);
  }

  static void tile2x2(Operand matrix, int row, Terms terms, int column, float[] out, int at) {
    float[] data = matrix.data;
    float[] weights = terms.weights;
    int[] starts = terms.starts;
    int count = terms.count;
    int termStep = terms.termStep;
    int columnStep = terms.columnStep;
    int partStep = terms.partStep;
    int imaginary = terms.conjugated ? -matrix.planeStride : matrix.planeStride;
    FloatVector zero = FloatVector.zero(SPECIES);
    int within = matrix.within(row) - Math.min(imaginary, 0);
    FloatVector a0 = zero;
    FloatVector a1 = zero;
    FloatVector b0 = zero;
    FloatVector b1 = zero;
    FloatVector c0 = zero;
    FloatVector c1 = zero;
    FloatVector d0 = zero;
    FloatVector d1 = zero;
    for (int k = 0, w = terms.first + column * terms.columnStep; k < count; k++, w += termStep) {
      int from = starts[k] + within;
      FloatVector real0 = broadcast(SPECIES, weights[w]);
      FloatVector up0 = broadcast(SPECIES, weights[w + partStep]);
      FloatVector down0 = up0.neg();
      FloatVector real1 = broadcast(SPECIES, weights[w + columnStep]);
      FloatVector up1 = broadcast(SPECIES, weights[w + columnStep + partStep]);
      FloatVector down1 = up1.neg();
      FloatVector values = fromArray(SPECIES, data, from);
      a0 = values.fma(real0, a0);
      b0 = values.fma(up0, b0);
      c0 = values.fma(real1, c0);
      d0 = values.fma(up1, d0);
      values = fromArray(SPECIES, data, from + LANES);
      a1 = values.fma(real0, a1);
      b1 = values.fma(up0, b1);
      c1 = values.fma(real1, c1);
      d1 = values.fma(up1, d1);
      values = fromArray(SPECIES, data, from + imaginary);
      a0 = values.fma(down0, a0);
      b0 = values.fma(real0, b0);
      c0 = values.fma(down1, c0);
      d0 = values.fma(real1, d0);
      values = fromArray(SPECIES, data, from + imaginary + LANES);
      a1 = values.fma(down0, a1);
      b1 = values.fma(real0, b1);
      c1 = values.fma(down1, c1);
      d1 = values.fma(real1, d1);
    }
    int rows = matrix.rows();
    int a = terms.conjugated ? at + rows : at;
    int b = terms.conjugated ? at : at + rows;
    int c = a + 2 * rows;
    int d = b + 2 * rows;
    FloatVector factor = broadcast(SPECIES, terms.factor);
    a0.fma(factor, fromArray(SPECIES, out, a)).intoArray(out, a);
    a1.fma(factor, fromArray(SPECIES, out, a + LANES)).intoArray(out, a + LANES);
    b0.fma(factor, fromArray(SPECIES, out, b)).intoArray(out, b);
    b1.fma(factor, fromArray(SPECIES, out, b + LANES)).intoArray(out, b + LANES);
    c0.fma(factor, fromArray(SPECIES, out, c)).intoArray(out, c);
    c1.fma(factor, fromArray(SPECIES, out, c + LANES)).intoArray(out, c + LANES);
    d0.fma(factor, fromArray(SPECIES, out, d)).intoArray(out, d);
    d1.fma(factor, fromArray(SPECIES, out, d + LANES)).intoArray(out, d + LANES);
  }

  static void tile2x1(
      Operand matrix, int row, Terms terms, int column, float[] out, int at, int fresh) {
    float[] data = matrix.data;
    float[] weights = terms.weights;
    int[] starts = terms.starts;
    int count = terms.count;
    int termStep = terms.termStep;
    int columnStep = terms.columnStep;
    int partStep = terms.partStep;
    int imaginary = terms.conjugated ? -matrix.planeStride : matrix.planeStride;
    FloatVector zero = FloatVector.zero(SPECIES);
    int within = matrix.within(row) - Math.min(imaginary, 0);
    FloatVector a0 = zero;
    FloatVector b0 = zero;
    FloatVector c0 = zero;
    FloatVector d0 = zero;
    for (int k = 0, w = terms.first + column * terms.columnStep; k < count; k++, w += termStep) {
      int from = starts[k] + within;
      FloatVector real0 = broadcast(SPECIES, weights[w]);
      FloatVector up0 = broadcast(SPECIES, weights[w + partStep]);
      FloatVector down0 = up0.neg();
      FloatVector real1 = broadcast(SPECIES, weights[w + columnStep]);
      FloatVector up1 = broadcast(SPECIES, weights[w + columnStep + partStep]);
      FloatVector down1 = up1.neg();
      FloatVector values = fromArray(SPECIES, data, from);
      a0 = values.fma(real0, a0);
      b0 = values.fma(up0, b0);
      c0 = values.fma(real1, c0);
      d0 = values.fma(up1, d0);
      values = fromArray(SPECIES, data, from + imaginary);
      a0 = values.fma(down0, a0);
      b0 = values.fma(real0, b0);
      c0 = values.fma(down1, c0);
      d0 = values.fma(real1, d0);
    }
    int rows = matrix.rows();
    int a = terms.conjugated ? at + rows : at;
    int b = terms.conjugated ? at : at + rows;
    int c = a + 2 * rows;
    int d = b + 2 * rows;
    FloatVector factor = lastLanes(fresh).mul(terms.factor);
    a0.fma(factor, fromArray(SPECIES, out, a)).intoArray(out, a);
    b0.fma(factor, fromArray(SPECIES, out, b)).intoArray(out, b);
    c0.fma(factor, fromArray(SPECIES, out, c)).intoArray(out, c);
    d0.fma(factor, fromArray(SPECIES, out, d)).intoArray(out, d);
  }

  static void tile1x4(Operand matrix, int row, Terms terms, int column, float[] out, int at) {
    float[] data = matrix.data;
    float[] weights = terms.weights;
    int[] starts = terms.starts;
    int count = terms.count;
    int termStep = terms.termStep;
    int partStep = terms.partStep;
    int imaginary = terms.conjugated ? -matrix.planeStride : matrix.planeStride;
    FloatVector zero = FloatVector.zero(SPECIES);
    int within = matrix.within(row) - Math.min(imaginary, 0);
    FloatVector a0 = zero;
    FloatVector a1 = zero;
    FloatVector a2 = zero;
    FloatVector a3 = zero;
    FloatVector b0 = zero;
    FloatVector b1 = zero;
    FloatVector b2 = zero;
    FloatVector b3 = zero;
    for (int k = 0, w = terms.first + column * terms.columnStep; k < count; k++, w += termStep) {
      int from = starts[k] + within;
      FloatVector real0 = broadcast(SPECIES, weights[w]);
      FloatVector up0 = broadcast(SPECIES, weights[w + partStep]);
      FloatVector down0 = up0.neg();
      FloatVector values = fromArray(SPECIES, data, from);
      a0 = values.fma(real0, a0);
      b0 = values.fma(up0, b0);
      values = fromArray(SPECIES, data, from + LANES);
      a1 = values.fma(real0, a1);
      b1 = values.fma(up0, b1);
      values = fromArray(SPECIES, data, from + 2 * LANES);
      a2 = values.fma(real0, a2);
      b2 = values.fma(up0, b2);
      values = fromArray(SPECIES, data, from + 3 * LANES);
      a3 = values.fma(real0, a3);
      b3 = values.fma(up0, b3);
      values = fromArray(SPECIES, data, from + imaginary);
      a0 = values.fma(down0, a0);
      b0 = values.fma(real0, b0);
      values = fromArray(SPECIES, data, from + imaginary + LANES);
      a1 = values.fma(down0, a1);
      b1 = values.fma(real0, b1);
      values = fromArray(SPECIES, data, from + imaginary + 2 * LANES);
      a2 = values.fma(down0, a2);
      b2 = values.fma(real0, b2);
      values = fromArray(SPECIES, data, from + imaginary + 3 * LANES);
      a3 = values.fma(down0, a3);
      b3 = values.fma(real0, b3);
    }
    int rows = matrix.rows();
    int a = terms.conjugated ? at + rows : at;
    int b = terms.conjugated ? at : at + rows;
    FloatVector factor = broadcast(SPECIES, terms.factor);
    a0.fma(factor, fromArray(SPECIES, out, a)).intoArray(out, a);
    a1.fma(factor, fromArray(SPECIES, out, a + LANES)).intoArray(out, a + LANES);
    a2.fma(factor, fromArray(SPECIES, out, a + 2 * LANES)).intoArray(out, a + 2 * LANES);
    a3.fma(factor, fromArray(SPECIES, out, a + 3 * LANES)).intoArray(out, a + 3 * LANES);
    b0.fma(factor, fromArray(SPECIES, out, b)).intoArray(out, b);
    b1.fma(factor, fromArray(SPECIES, out, b + LANES)).intoArray(out, b + LANES);
    b2.fma(factor, fromArray(SPECIES, out, b + 2 * LANES)).intoArray(out, b + 2 * LANES);
    b3.fma(factor, fromArray(SPECIES, out, b + 3 * LANES)).intoArray(out, b + 3 * LANES);
  }

  static void tile1x1(
      Operand matrix, int row, Terms terms, int column, float[] out, int at, int fresh) {
    float[] data = matrix.data;
    float[] weights = terms.weights;
    int[] starts = terms.starts;
    int count = terms.count;
    int termStep = terms.termStep;
    int partStep = terms.partStep;
    int imaginary = terms.conjugated ? -matrix.planeStride : matrix.planeStride;
    FloatVector zero = FloatVector.zero(SPECIES);
    int within = matrix.within(row) - Math.min(imaginary, 0);
    FloatVector a0 = zero;
    FloatVector b0 = zero;
    for (int k = 0, w = terms.first + column * terms.columnStep; k < count; k++, w += termStep) {
      int from = starts[k] + within;
      FloatVector real0 = broadcast(SPECIES, weights[w]);
      FloatVector up0 = broadcast(SPECIES, weights[w + partStep]);
      FloatVector down0 = up0.neg();
      FloatVector values = fromArray(SPECIES, data, from);
      a0 = values.fma(real0, a0);
      b0 = values.fma(up0, b0);
      values = fromArray(SPECIES, data, from + imaginary);
      a0 = values.fma(down0, a0);
      b0 = values.fma(real0, b0);
    }
    int rows = matrix.rows();
    int a = terms.conjugated ? at + rows : at;
    int b = terms.conjugated ? at : at + rows;
    FloatVector factor = lastLanes(fresh).mul(terms.factor);
    a0.fma(factor, fromArray(SPECIES, out, a)).intoArray(out, a);
    b0.fma(factor, fromArray(SPECIES, out, b)).intoArray(out, b);
  }
}
