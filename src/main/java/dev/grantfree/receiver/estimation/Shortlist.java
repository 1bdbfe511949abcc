package dev.grantfree.receiver.estimation;

import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Floats;

/** The columns that the layers between two exact ones work on, in rising order. */
public final class Shortlist {
  private int[] columns = new int[0];
  private int[] bits = new int[0];
  private boolean[] listed = new boolean[0];
  private int size;

  /** The backing array; its first {@link #size} entries count. */
  public int[] columns() {
    return columns;
  }

  public int size() {
    return size;
  }

  public boolean contains(int column) {
    return size > 0 && listed[column];
  }

  public void clear() {
    for (int k = 0; k < size; k++) {
      listed[columns[k]] = false;
    }
    size = 0;
  }

  /**
   * Lists the {@code most} devices of highest rank, of those above {@code least}; fewer on a tie.
   */
  public void renew(float[] ranks, int most, float least) {
    clear();
    if (columns.length < ranks.length) {
      columns = new int[ranks.length];
      bits = new int[ranks.length];
      listed = new boolean[ranks.length];
    }
    size = Floats.indicesAbove(least, ranks, ranks.length, columns);
    if (size > most) {
      keepHighest(ranks, most, least);
    }
    for (int k = 0; k < size; k++) {
      listed[columns[k]] = true;
    }
  }

  /** Bisects for the threshold. Magnitudes sort as their bits do, so 31 passes suffice. */
  private void keepHighest(float[] ranks, int most, float least) {
    int highEnough = 0;
    for (int k = 0; k < size; k++) {
      bits[k] = Float.floatToRawIntBits(ranks[columns[k]]) & Integer.MAX_VALUE;
      highEnough = Math.max(highEnough, bits[k]);
    }
    int tooLow = Float.floatToRawIntBits(least);
    for (int above = size; above != most && highEnough - tooLow > 1; ) {
      int middle = (tooLow + highEnough) >>> 1;
      above = Floats.countAbove(middle, bits, size);
      if (above > most) {
        tooLow = middle;
      } else {
        highEnough = middle;
      }
    }
    int kept = 0;
    for (int k = 0; k < size; k++) {
      columns[kept] = columns[k];
      kept += (highEnough - bits[k]) >>> 31;
    }
    size = kept;
  }

  public void dropOthers(SparseRows signal) {
    int kept = 0;
    for (int k = 0; k < signal.size(); k++) {
      if (contains(signal.columns()[k])) {
        signal.moveRow(k, kept++);
      }
    }
    signal.resize(kept);
  }
}
