package dev.grantfree.receiver.estimation;

import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Floats;
import java.util.Arrays;

/** The columns that the layers between two exact ones work on, in rising order. */
public final class Shortlist {
  private int[] columns = new int[0];
  private int size;

  /** The backing array; its first {@link #size} entries count. */
  public int[] columns() {
    return columns;
  }

  public int size() {
    return size;
  }

  public void clear() {
    size = 0;
  }

  /**
   * Lists the {@code most} devices of highest rank, of those above {@code least}; fewer on a tie.
   */
  public void renew(float[] ranks, int most, float least) {
    if (columns.length < ranks.length) {
      columns = new int[ranks.length];
    }
    size = Floats.indicesAbove(least, ranks, ranks.length, columns);
    // Bisects for the threshold. Non-negative floats sort as their bits do, so 31 passes suffice.
    int tooLow = Float.floatToRawIntBits(least);
    int highEnough = size > most ? Integer.MAX_VALUE : tooLow;
    while (size != most && highEnough - tooLow > 1) {
      int middle = (tooLow + highEnough) >>> 1;
      size = Floats.indicesAbove(Float.intBitsToFloat(middle), ranks, ranks.length, columns);
      if (size > most) {
        tooLow = middle;
      } else {
        highEnough = middle;
      }
    }
    if (size > most) {
      size = Floats.indicesAbove(Float.intBitsToFloat(highEnough), ranks, ranks.length, columns);
    }
  }

  public void dropOthers(SparseRows signal) {

    int kept = 0;
    for (int k = 0; k < signal.size(); k++) {
      if (Arrays.binarySearch(columns, 0, size, signal.columns()[k]) >= 0) {
        signal.moveRow(k, kept++);
      }
    }
    signal.resize(kept);
  }
}
