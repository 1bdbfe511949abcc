package dev.grantfree.linalg;

/**
 * Weighted sums of an operand's planes, one sum for each plane of the result: sum p is Σₖ {@code
 * weight(p, k)} × (the plane that starts at {@code starts[k]}). Reused, never shared.
 *
 * <p>The planes form groups of four, then perhaps a pair, then perhaps a single one. A group's
 * weights are stored term by term, so that a loop over the terms reads them front to back.
 */
final class Terms {
  int[] starts = new int[0];
  float[] weights = new float[0];
  int count;
  int planes;

  /** Rows before this one are left alone. Zero for an operand in panels. */
  int firstRow;

  /**
   * Past the end, the last term comes again with no weight, so that a loop may take four at once.
   */
  int start(int k) {
    return starts[Math.min(k, count - 1)];
  }

  float weight(int plane, int k) {
    return k < count ? weights[firstWeight(plane) + k * groupSize(plane)] : 0;
  }

  int firstWeight(int plane) {
    int leader = plane & -groupSize(plane);
    return leader * count + plane - leader;
  }

  /** Also the distance from one of the plane's weights to its next. */
  int groupSize(int plane) {
    return plane < (planes & ~3) ? 4 : plane < (planes & ~1) ? 2 : 1;
  }

  void resize(int newCount, int newPlanes) {
    count = newCount;
    planes = newPlanes;
    firstRow = 0;
    if (starts.length < count) {
      starts = new int[2 * count];
    }
    if (weights.length < count * planes) {
      weights = new float[count * planes + count * planes / 2];
    }
  }

  /**
   * Takes the weights from {@code factor} times a right side, whose row k is on plane p at {@code
   * from + k * rowStep + p * planeStep}.
   */
  void weighReal(float factor, float[] right, int from, int rowStep, int planeStep) {
    for (int p = 0; p < planes; p++) {
      int step = groupSize(p);
      int to = firstWeight(p);
      for (int k = 0, at = from + p * planeStep; k < count; k++, at += rowStep, to += step) {
        weights[to] = factor * right[at];
      }
    }
  }

  /** As {@link #weighReal}, with two terms a row. */
  void weighComplex(float factor, float[] right, int from, int rowStep, int planeStep) {
    for (int p = 0; p < planes; p += 2) {
      int step = groupSize(p);
      int to = firstWeight(p);
      for (int k = 0, at = from + p * planeStep; k < count; k += 2, at += rowStep, to += 2 * step) {
        setComplex(to, step, factor * right[at], factor * right[at + planeStep]);
      }
    }
  }

  /** Takes the weights from the terms' own entries from {@code row} on, conjugated and negated. */
  void weighAgainstRows(Operand matrix, int row) {
    float[] data = matrix.data;
    for (int p = 0; p < planes; p += matrix.parts()) {
      int step = groupSize(p);
      int to = firstWeight(p);
      if (matrix.parts() == 1) {
        for (int k = 0; k < count; k++, to += step) {
          weights[to] = -data[starts[k] + row + p];
        }
      } else {
        for (int k = 0, at = row + p / 2; k < count; k += 2, to += 2 * step) {
          setComplex(to, step, -data[starts[k] + at], data[starts[k + 1] + at]);
        }
      }
    }
  }

  /** (a + ib)(c + id) = (ac − bd) + i(ad + bc), where a and b are a column's two planes. */
  private void setComplex(int to, int step, float real, float imaginary) {
    weights[to] = real;
    weights[to + 1] = imaginary;
    weights[to + step] = -imaginary;
    weights[to + step + 1] = real;
  }
}
