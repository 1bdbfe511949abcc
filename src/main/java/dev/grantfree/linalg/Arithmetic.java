package dev.grantfree.linalg;

/** The inner loops, in a vector form and a plain twin. {@link Floats} picks one at start. */
interface Arithmetic {
  /**
   * Adds the sums that {@code terms} describes to the planes of {@code out} from {@code to} on.
   * Terms are added in their order, so a plane's result does not depend on the planes beside it.
   */
  void combine(Operand matrix, Terms terms, float[] out, int to);

  float dot(float[] a, int aFrom, float[] b, int bFrom, int length);

  /** {@code out[to + i] += factor * source[from + i]}. */
  void addScaled(float factor, float[] source, int from, float[] out, int to, int length);

  /** {@code out[to + i] = factor * source[from + i]}. */
  void scale(float factor, float[] source, int from, float[] out, int to, int length);

  /** {@code out[i] += source[from + p * stride + i]²}, for each plane p in turn. */
  void addSquares(float[] source, int from, int stride, int planes, float[] out, int length);

  /** As {@link Floats#countAbove}. */
  int countAbove(int limit, int[] values, int length);

  /**
   * Works through up to four planes in turn: plane p gains each finished plane q times {@code
   * triangle[4 * p + q]}, and is then scaled by {@code triangle[5 * p]}.
   *
   * @param length a multiple of {@link Cholesky#PADDING}
   */
  void substitute(float[] triangle, int planes, float[] data, int start, int stride, int length);

  /** Writes the sums of one panel of a {@link CoarseAdjoint}, over so many rows of A. */
  void multiplyHalves(int[] packed, int start, int rows, float[] right, int from, float[] out);

  /** See {@link Floats#log1p}. */
  void log1p(float[] values, float[] out, int length);

  /** See {@link Floats#sigmoid}. */
  void sigmoid(float[] values, int length);

  /** Adds to the sums of one panel of a {@link NarrowMatrix}, over {@code ints} × 4 rows. */
  void addNarrow(
      int[] packed, int start, int ints, float sign, float[] right, int from, float[] sums);

  /** See {@link Floats#indicesAbove}. */
  int indicesAbove(float limit, float[] values, int length, int[] indices);

  /**
   * Does {@code count} multiply-adds or a few more, as fast as this core can, touching no memory.
   * The result is there only so that the work cannot be left out.
   */
  float spin(int count);

  /** The height of panel that {@link #combine} reads front to back; a power of two. */
  int panelRows();

  String description();
}
