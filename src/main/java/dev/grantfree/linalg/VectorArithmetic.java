package dev.grantfree.linalg;

import static dev.grantfree.linalg.Vectors.LANES;
import static dev.grantfree.linalg.Vectors.SPECIES;
import static dev.grantfree.linalg.Vectors.load;
import static dev.grantfree.linalg.Vectors.spread;

import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/** The inner loops on the Vector API. Ends are done by plain loops, as masks are slow on JDK 17. */
final class VectorArithmetic implements Arithmetic {
  private static final int SHORTEST_FOR_RUNS = 32 * LANES;
  private static final int MOST_PLANES_FOR_RUNS = 8;
  private static final VectorShuffle<Float> BY_8 = exchange(8);
  private static final VectorShuffle<Float> BY_4 = exchange(4);
  private static final VectorShuffle<Float> BY_2 = exchange(2);
  private static final VectorShuffle<Float> BY_1 = exchange(1);
  private static final VectorSpecies<Integer> INTS = SPECIES.withLanes(int.class);
  private static final int[] SINGLE_BITS =
      IntStream.range(0, Integer.SIZE).map(bit -> 1 << bit).toArray();

  @Override
  public void combine(Operand matrix, Terms terms, float[] out, int to) {
    int whole = SPECIES.loopBound(matrix.rows());
    if (matrix.contiguous()
        && whole - terms.firstRow >= SHORTEST_FOR_RUNS
        && terms.planes() <= MOST_PLANES_FOR_RUNS) {
      Runs.combine(matrix, whole, terms, out, to);
    } else {
      Tiles.combine(matrix, terms.firstRow, whole, terms, out, to);
    }
    if (whole == matrix.rows()) {
      return;
    }
    if (whole > terms.firstRow && (matrix.contiguous() || whole % Operand.PANEL != 0)) {
      Tiles.combineEnd(matrix, terms, out, to);
    } else {
      PlainArithmetic.combineRows(matrix, whole, matrix.rows() - whole, terms, out, to);
    }
  }

  @Override
  public float dot(float[] a, int aFrom, float[] b, int bFrom, int length) {
    FloatVector even = FloatVector.zero(SPECIES);
    FloatVector odd = FloatVector.zero(SPECIES);
    int i = 0;
    for (; i + 2 * LANES <= length; i += 2 * LANES) {
      even = load(a, aFrom + i).fma(load(b, bFrom + i), even);
      odd = load(a, aFrom + i + LANES).fma(load(b, bFrom + i + LANES), odd);
    }
    // In a fixed order: that of reduceLanes may change once the JIT has compiled it.
    FloatVector all = even.add(odd);
    all = LANES > 8 ? all.add(all.rearrange(BY_8)) : all;
    all = LANES > 4 ? all.add(all.rearrange(BY_4)) : all;
    all = all.add(all.rearrange(BY_2));
    float sum = all.add(all.rearrange(BY_1)).lane(0);
    for (; i < length; i++) {
      sum += a[aFrom + i] * b[bFrom + i];
    }
    return sum;
  }

  @Override
  public void addScaled(float factor, float[] source, int from, float[] out, int to, int length) {
    int whole = SPECIES.loopBound(length);
    for (int i = 0; i < whole; i += LANES) {
      load(source, from + i).mul(factor).add(load(out, to + i)).intoArray(out, to + i);
    }
    PlainArithmetic.scaleInto(factor, source, from + whole, out, to + whole, length - whole);
  }

  @Override
  public void scale(float factor, float[] source, int from, float[] out, int to, int length) {
    int i = 0;
    for (; i < SPECIES.loopBound(length); i += LANES) {
      load(source, from + i).mul(factor).intoArray(out, to + i);
    }
    for (; i < length; i++) {
      out[to + i] = factor * source[from + i];
    }
  }

  @Override
  public void addSquares(
      float[] source, int from, int stride, int planes, float[] out, int length) {
    int i = 0;
    for (; i + 2 * LANES <= length; i += 2 * LANES) {
      FloatVector first = load(out, i);
      FloatVector second = load(out, i + LANES);
      for (int p = 0, at = from + i; p < planes; p++, at += stride) {
        FloatVector values = load(source, at);
        first = values.fma(values, first);
        values = load(source, at + LANES);
        second = values.fma(values, second);
      }
      first.intoArray(out, i);
      second.intoArray(out, i + LANES);
    }
    if (i + LANES <= length) {
      FloatVector sum = load(out, i);
      for (int p = 0, at = from + i; p < planes; p++, at += stride) {
        FloatVector values = load(source, at);
        sum = values.fma(values, sum);
      }
      sum.intoArray(out, i);
      i += LANES;
    }
    PlainArithmetic.addSquares(source, from, stride, planes, out, i, length);
  }

  @Override
  public int countAbove(int limit, int[] values, int length) {
    IntVector limits = IntVector.broadcast(INTS, limit);
    IntVector counts = IntVector.zero(INTS);
    int whole = INTS.loopBound(length);
    for (int i = 0; i < whole; i += LANES) {
      IntVector below = limits.sub(IntVector.fromArray(INTS, values, i));
      counts = counts.add(below.lanewise(VectorOperators.LSHR, Integer.SIZE - 1));
    }
    return counts.reduceLanes(VectorOperators.ADD)
        + PlainArithmetic.countAbove(limit, values, whole, length);
  }

  @Override
  public void substitute(
      float[] triangle, int planes, float[] data, int start, int stride, int length) {
    for (int at = start; at < start + length; at += LANES) {
      FloatVector a = load(data, at).mul(triangle[0]);
      a.intoArray(data, at);
      if (planes > 1) {
        FloatVector b = a.fma(spread(triangle[4]), load(data, at + stride)).mul(triangle[5]);
        b.intoArray(data, at + stride);
        if (planes > 2) {
          FloatVector c = a.fma(spread(triangle[8]), load(data, at + 2 * stride));
          c = b.fma(spread(triangle[9]), c).mul(triangle[10]);
          c.intoArray(data, at + 2 * stride);
          if (planes > 3) {
            FloatVector d = a.fma(spread(triangle[12]), load(data, at + 3 * stride));
            d = c.fma(spread(triangle[14]), b.fma(spread(triangle[13]), d)).mul(triangle[15]);
            d.intoArray(data, at + 3 * stride);
          }
        }
      }
    }
  }

  @Override
  public int indicesAbove(float limit, float[] values, int length, int[] indices) {
    int limitBits = PlainArithmetic.magnitudeBits(limit);
    int count = 0;
    int first = 0;
    for (; first + Long.SIZE <= length; first += Long.SIZE) {
      long above =
          Integer.toUnsignedLong(bitsAbove(limitBits, values, first))
              | (long) bitsAbove(limitBits, values, first + Integer.SIZE) << Integer.SIZE;
      for (; above != 0; above &= above - 1) {
        indices[count++] = first + Long.numberOfTrailingZeros(above);
      }
    }
    return PlainArithmetic.appendIndicesAbove(limit, values, first, length, indices, count);
  }

  @Override
  public float spin(int count) {
    FloatVector half = spread(0.5f);
    FloatVector a = spread(1);
    FloatVector b = spread(2);
    FloatVector c = spread(3);
    FloatVector d = spread(4);
    FloatVector e = spread(5);
    FloatVector f = spread(6);
    FloatVector g = spread(7);
    FloatVector h = spread(8);
    FloatVector i = spread(9);
    FloatVector j = spread(10);
    for (int done = 0; done < count; done += 10 * LANES) {
      a = half.fma(half, a);
      b = half.fma(half, b);
      c = half.fma(half, c);
      d = half.fma(half, d);
      e = half.fma(half, e);
      f = half.fma(half, f);
      g = half.fma(half, g);
      h = half.fma(half, h);
      i = half.fma(half, i);
      j = half.fma(half, j);
    }
    return a.add(b).add(c).add(d).add(e).add(f).add(g).add(h).add(i).add(j).lane(0);
  }

  @Override
  public void addNarrow(
      int[] packed, int start, int ints, float sign, float[] right, int from, float[] sums) {
    for (int k = 0; k < ints; k++) {
      FloatVector w0 = spread(sign * right[from + 4 * k]);
      FloatVector w1 = spread(sign * right[from + 4 * k + 1]);
      FloatVector w2 = spread(sign * right[from + 4 * k + 2]);
      FloatVector w3 = spread(sign * right[from + 4 * k + 3]);
      for (int i = 0; i < NarrowMatrix.PANEL; i += LANES) {
        IntVector four = IntVector.fromArray(INTS, packed, start + k * NarrowMatrix.PANEL + i);
        FloatVector sum =
            ((FloatVector) four.convert(VectorOperators.I2F, 0)).fma(w0, load(sums, i));
        sum =
            ((FloatVector) four.lanewise(VectorOperators.LSHL, 8).convert(VectorOperators.I2F, 0))
                .fma(w1, sum);
        sum =
            ((FloatVector) four.lanewise(VectorOperators.LSHL, 16).convert(VectorOperators.I2F, 0))
                .fma(w2, sum);
        sum =
            ((FloatVector) four.lanewise(VectorOperators.LSHL, 24).convert(VectorOperators.I2F, 0))
                .fma(w3, sum);
        sum.intoArray(sums, i);
      }
    }
  }

  @Override
  public void multiplyHalves(
      int[] packed, int start, int rows, float[] right, int from, float[] out) {
    FloatVector a = FloatVector.zero(SPECIES);
    FloatVector b = a;
    FloatVector c = a;
    FloatVector d = a;
    FloatVector e = a;
    FloatVector f = a;
    FloatVector g = a;
    FloatVector h = a;
    for (int k = 0, at = start; k < rows; k++, at += 4 * LANES) {
      FloatVector weight = spread(right[from + k]);
      IntVector two = IntVector.fromArray(INTS, packed, at);
      a = ((FloatVector) two.convert(VectorOperators.I2F, 0)).fma(weight, a);
      b =
          ((FloatVector) two.lanewise(VectorOperators.LSHL, 16).convert(VectorOperators.I2F, 0))
              .fma(weight, b);
      two = IntVector.fromArray(INTS, packed, at + LANES);
      c = ((FloatVector) two.convert(VectorOperators.I2F, 0)).fma(weight, c);
      d =
          ((FloatVector) two.lanewise(VectorOperators.LSHL, 16).convert(VectorOperators.I2F, 0))
              .fma(weight, d);
      two = IntVector.fromArray(INTS, packed, at + 2 * LANES);
      e = ((FloatVector) two.convert(VectorOperators.I2F, 0)).fma(weight, e);
      f =
          ((FloatVector) two.lanewise(VectorOperators.LSHL, 16).convert(VectorOperators.I2F, 0))
              .fma(weight, f);
      two = IntVector.fromArray(INTS, packed, at + 3 * LANES);
      g = ((FloatVector) two.convert(VectorOperators.I2F, 0)).fma(weight, g);
      h =
          ((FloatVector) two.lanewise(VectorOperators.LSHL, 16).convert(VectorOperators.I2F, 0))
              .fma(weight, h);
    }
    a.intoArray(out, 0);
    c.intoArray(out, LANES);
    e.intoArray(out, 2 * LANES);
    g.intoArray(out, 3 * LANES);
    b.intoArray(out, 4 * LANES);
    d.intoArray(out, 5 * LANES);
    f.intoArray(out, 6 * LANES);
    h.intoArray(out, 7 * LANES);
  }

  @Override
  public void log1p(float[] values, float[] out, int length) {
    PowerSeries.log1p(values, out, SPECIES.loopBound(length));
    PlainArithmetic.log1p(values, out, SPECIES.loopBound(length), length);
  }

  @Override
  public void sigmoid(float[] values, int length) {
    PowerSeries.sigmoid(values, SPECIES.loopBound(length));
    PlainArithmetic.sigmoid(values, SPECIES.loopBound(length), length);
  }

  @Override
  public int panelRows() {
    return 8 * LANES;
  }

  @Override
  public String description() {
    return SPECIES.vectorBitSize() + "-bit vectors";
  }

  /** One bit for each of 32 values. A mask's own {@code toLong} is a slow loop on JDK 17. */
  private static int bitsAbove(int limitBits, float[] values, int from) {
    IntVector limits = IntVector.broadcast(INTS, limitBits);
    IntVector bits = IntVector.zero(INTS);
    for (int i = 0; i < Integer.SIZE; i += LANES) {
      IntVector magnitudes = load(values, from + i).reinterpretAsInts().and(Integer.MAX_VALUE);
      IntVector above = limits.sub(magnitudes).lanewise(VectorOperators.ASHR, Integer.SIZE - 1);
      bits = bits.or(above.and(IntVector.fromArray(INTS, SINGLE_BITS, i)));
    }
    return bits.reduceLanes(VectorOperators.OR);
  }

  private static VectorShuffle<Float> exchange(int distance) {
    return VectorShuffle.fromOp(SPECIES, lane -> (lane ^ distance) % LANES);
  }
}
