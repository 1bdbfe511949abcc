package dev.grantfree.linalg;

/**
 * Weighted sums of some of an operand's columns, one sum for each column of the result. The weights
 * are read where they lie. A real operand takes each plane for a column. Reused, never shared.
 */
final class Terms {
  /** Where each term's column starts in the operand. */
  int[] starts = new int[0];

  int count;
  int columns;

  /** Term k has its weight for column c at {@code first + k * termStep + c * columnStep}. */
  float[] weights = new float[0];

  int first;
  int termStep;
  int columnStep;

  /** From a weight's real part to its imaginary part. */
  int partStep;

  boolean conjugated;

  /** Of every sum. */
  float factor;

  /** Rows before this one are left alone. Zero for an operand in panels. */
  int firstRow;

  private int parts;
  private int planeStride;

  void resize(Operand matrix, int newCount, int planes) {
    parts = matrix.parts();
    planeStride = matrix.planeStride;
    count = newCount;
    columns = planes / parts;
    firstRow = 0;
    if (starts.length < count) {
      starts = new int[2 * count];
    }
  }

  /**
   * Takes the weights from {@code scale} times a right side, whose row k is on plane p at {@code
   * from + k * rowStep + p * planeStep}.
   */
  void weigh(float scale, float[] right, int from, int rowStep, int planeStep) {
    factor = scale;
    weights = right;
    first = from;
    termStep = rowStep;
    columnStep = parts * planeStep;
    partStep = planeStep;
    conjugated = false;
  }

  /**
   * Takes the weights from the first columns of {@code matrix}, from {@code row} on, conjugated.
   */
  void weighAgainstRows(float scale, Operand matrix, int row) {
    weigh(scale, matrix.data, matrix.start + row, parts * matrix.planeStride, matrix.planeStride);
    columnStep = 1;
    conjugated = true;
  }

  /** The terms as real ones: a complex column is two planes, in the operand and in the result. */
  int realTerms() {
    return count * parts;
  }

  int planes() {
    return columns * parts;
  }

  /** Of a real term. Past the end the last comes again, so that a loop may take four at once. */
  int start(int term) {
    int within = Math.min(term, realTerms() - 1);
    return starts[within >> (parts - 1)] + (within & (parts - 1)) * planeStride;
  }

  /**
   * Of a real term, with the factor; zero past the end. (a + ib)(c + id) = (ac − bd) + i(ad + bc).
   */
  float weight(int plane, int term) {
    if (term >= realTerms()) {
      return 0;
    }
    int shift = parts - 1;
    int at = first + (term >> shift) * termStep + (plane >> shift) * columnStep;
    if (((term ^ plane) & shift) == 0) {
      return factor * weights[at];
    }
    return (((term & 1) == 0) != conjugated ? factor : -factor) * weights[at + partStep];
  }
}
