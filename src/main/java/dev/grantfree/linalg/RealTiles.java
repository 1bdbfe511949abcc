package dev.grantfree.linalg;

import static dev.grantfree.linalg.Vectors.LANES;
import static dev.grantfree.linalg.Vectors.SPECIES;
import static dev.grantfree.linalg.Vectors.lastLanes;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;

/** The {@link Tiles} of a real operand. Each adds to {@code out} from {@code at} on. */
final class RealTiles {
  private RealTiles() {}

  static void tile4x2(Operand matrix, int row, Terms terms, int column, float[] out, int at) {
    float[] data = matrix.data;
    float[] weights = terms.weights;
    int[] starts = terms.starts;
    int count = terms.count;
    int termStep = terms.termStep;
    int columnStep = terms.columnStep;
    FloatVector zero = FloatVector.zero(SPECIES);
    int within = matrix.within(row);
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
      FloatVector weight0 = broadcast(SPECIES, weights[w]);
      FloatVector weight1 = broadcast(SPECIES, weights[w + columnStep]);
      FloatVector weight2 = broadcast(SPECIES, weights[w + 2 * columnStep]);
      FloatVector weight3 = broadcast(SPECIES, weights[w + 3 * columnStep]);
      FloatVector values = fromArray(SPECIES, data, from);
      a0 = values.fma(weight0, a0);
      b0 = values.fma(weight1, b0);
      c0 = values.fma(weight2, c0);
      d0 = values.fma(weight3, d0);
      values = fromArray(SPECIES, data, from + LANES);
      a1 = values.fma(weight0, a1);
      b1 = values.fma(weight1, b1);
      c1 = values.fma(weight2, c1);
      d1 = values.fma(weight3, d1);
    }
    int rows = matrix.rows();
    FloatVector factor = broadcast(SPECIES, terms.factor);
    a0.fma(factor, fromArray(SPECIES, out, at)).intoArray(out, at);
    a1.fma(factor, fromArray(SPECIES, out, at + LANES)).intoArray(out, at + LANES);
    b0.fma(factor, fromArray(SPECIES, out, at + rows)).intoArray(out, at + rows);
    b1.fma(factor, fromArray(SPECIES, out, at + rows + LANES)).intoArray(out, at + rows + LANES);
    c0.fma(factor, fromArray(SPECIES, out, at + 2 * rows)).intoArray(out, at + 2 * rows);
    c1.fma(factor, fromArray(SPECIES, out, at + 2 * rows + LANES))
        .intoArray(out, at + 2 * rows + LANES);
    d0.fma(factor, fromArray(SPECIES, out, at + 3 * rows)).intoArray(out, at + 3 * rows);
    d1.fma(factor, fromArray(SPECIES, out, at + 3 * rows + LANES))
        .intoArray(out, at + 3 * rows + LANES);
  }

  static void tile2x4(Operand matrix, int row, Terms terms, int column, float[] out, int at) {
    float[] data = matrix.data;
    float[] weights = terms.weights;
    int[] starts = terms.starts;
    int count = terms.count;
    int termStep = terms.termStep;
    int columnStep = terms.columnStep;
    FloatVector zero = FloatVector.zero(SPECIES);
    int within = matrix.within(row);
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
      FloatVector weight0 = broadcast(SPECIES, weights[w]);
      FloatVector weight1 = broadcast(SPECIES, weights[w + columnStep]);
      FloatVector values = fromArray(SPECIES, data, from);
      a0 = values.fma(weight0, a0);
      b0 = values.fma(weight1, b0);
      values = fromArray(SPECIES, data, from + LANES);
      a1 = values.fma(weight0, a1);
      b1 = values.fma(weight1, b1);
      values = fromArray(SPECIES, data, from + 2 * LANES);
      a2 = values.fma(weight0, a2);
      b2 = values.fma(weight1, b2);
      values = fromArray(SPECIES, data, from + 3 * LANES);
      a3 = values.fma(weight0, a3);
      b3 = values.fma(weight1, b3);
    }
    int rows = matrix.rows();
    FloatVector factor = broadcast(SPECIES, terms.factor);
    a0.fma(factor, fromArray(SPECIES, out, at)).intoArray(out, at);
    a1.fma(factor, fromArray(SPECIES, out, at + LANES)).intoArray(out, at + LANES);
    a2.fma(factor, fromArray(SPECIES, out, at + 2 * LANES)).intoArray(out, at + 2 * LANES);
    a3.fma(factor, fromArray(SPECIES, out, at + 3 * LANES)).intoArray(out, at + 3 * LANES);
    b0.fma(factor, fromArray(SPECIES, out, at + rows)).intoArray(out, at + rows);
    b1.fma(factor, fromArray(SPECIES, out, at + rows + LANES)).intoArray(out, at + rows + LANES);
    b2.fma(factor, fromArray(SPECIES, out, at + rows + 2 * LANES))
        .intoArray(out, at + rows + 2 * LANES);
    b3.fma(factor, fromArray(SPECIES, out, at + rows + 3 * LANES))
        .intoArray(out, at + rows + 3 * LANES);
  }

  static void tile1x8(Operand matrix, int row, Terms terms, int column, float[] out, int at) {
    float[] data = matrix.data;
    float[] weights = terms.weights;
    int[] starts = terms.starts;
    int count = terms.count;
    int termStep = terms.termStep;
    FloatVector zero = FloatVector.zero(SPECIES);
    int within = matrix.within(row);
    FloatVector a0 = zero;
    FloatVector a1 = zero;
    FloatVector a2 = zero;
    FloatVector a3 = zero;
    FloatVector a4 = zero;
    FloatVector a5 = zero;
    FloatVector a6 = zero;
    FloatVector a7 = zero;
    for (int k = 0, w = terms.first + column * terms.columnStep; k < count; k++, w += termStep) {
      int from = starts[k] + within;
      FloatVector weight0 = broadcast(SPECIES, weights[w]);
      a0 = fromArray(SPECIES, data, from).fma(weight0, a0);
      a1 = fromArray(SPECIES, data, from + LANES).fma(weight0, a1);
      a2 = fromArray(SPECIES, data, from + 2 * LANES).fma(weight0, a2);
      a3 = fromArray(SPECIES, data, from + 3 * LANES).fma(weight0, a3);
      a4 = fromArray(SPECIES, data, from + 4 * LANES).fma(weight0, a4);
      a5 = fromArray(SPECIES, data, from + 5 * LANES).fma(weight0, a5);
      a6 = fromArray(SPECIES, data, from + 6 * LANES).fma(weight0, a6);
      a7 = fromArray(SPECIES, data, from + 7 * LANES).fma(weight0, a7);
    }
    FloatVector factor = broadcast(SPECIES, terms.factor);
    a0.fma(factor, fromArray(SPECIES, out, at)).intoArray(out, at);
    a1.fma(factor, fromArray(SPECIES, out, at + LANES)).intoArray(out, at + LANES);
    a2.fma(factor, fromArray(SPECIES, out, at + 2 * LANES)).intoArray(out, at + 2 * LANES);
    a3.fma(factor, fromArray(SPECIES, out, at + 3 * LANES)).intoArray(out, at + 3 * LANES);
    a4.fma(factor, fromArray(SPECIES, out, at + 4 * LANES)).intoArray(out, at + 4 * LANES);
    a5.fma(factor, fromArray(SPECIES, out, at + 5 * LANES)).intoArray(out, at + 5 * LANES);
    a6.fma(factor, fromArray(SPECIES, out, at + 6 * LANES)).intoArray(out, at + 6 * LANES);
    a7.fma(factor, fromArray(SPECIES, out, at + 7 * LANES)).intoArray(out, at + 7 * LANES);
  }

  static void tile1x4(Operand matrix, int row, Terms terms, int column, float[] out, int at) {
    float[] data = matrix.data;
    float[] weights = terms.weights;
    int[] starts = terms.starts;
    int count = terms.count;
    int termStep = terms.termStep;
    FloatVector zero = FloatVector.zero(SPECIES);
    int within = matrix.within(row);
    FloatVector a0 = zero;
    FloatVector a1 = zero;
    FloatVector a2 = zero;
    FloatVector a3 = zero;
    for (int k = 0, w = terms.first + column * terms.columnStep; k < count; k++, w += termStep) {
      int from = starts[k] + within;
      FloatVector weight0 = broadcast(SPECIES, weights[w]);
      a0 = fromArray(SPECIES, data, from).fma(weight0, a0);
      a1 = fromArray(SPECIES, data, from + LANES).fma(weight0, a1);
      a2 = fromArray(SPECIES, data, from + 2 * LANES).fma(weight0, a2);
      a3 = fromArray(SPECIES, data, from + 3 * LANES).fma(weight0, a3);
    }
    FloatVector factor = broadcast(SPECIES, terms.factor);
    a0.fma(factor, fromArray(SPECIES, out, at)).intoArray(out, at);
    a1.fma(factor, fromArray(SPECIES, out, at + LANES)).intoArray(out, at + LANES);
    a2.fma(factor, fromArray(SPECIES, out, at + 2 * LANES)).intoArray(out, at + 2 * LANES);
    a3.fma(factor, fromArray(SPECIES, out, at + 3 * LANES)).intoArray(out, at + 3 * LANES);
  }

  static void tile1x1(
      Operand matrix, int row, Terms terms, int column, float[] out, int at, int fresh) {
    float[] data = matrix.data;
    float[] weights = terms.weights;
    int[] starts = terms.starts;
    int count = terms.count;
    int termStep = terms.termStep;
    FloatVector zero = FloatVector.zero(SPECIES);
    int within = matrix.within(row);
    FloatVector a0 = zero;
    for (int k = 0, w = terms.first + column * terms.columnStep; k < count; k++, w += termStep) {
      int from = starts[k] + within;
      FloatVector weight0 = broadcast(SPECIES, weights[w]);
      a0 = fromArray(SPECIES, data, from).fma(weight0, a0);
    }
    FloatVector factor = lastLanes(fresh).mul(terms.factor);
    a0.fma(factor, fromArray(SPECIES, out, at)).intoArray(out, at);
  }
}
