package dev.grantfree.io.table;

import java.util.List;

/**
 * Watches whether a first row or column runs 0, 1, 2, … or 1, 2, 3, …, as the header and the index
 * that pandas and R write do.
 */
public final class IndexSequence {
  /** No real data counts up this far. */
  private static final int SURELY_LABELS = 16;

  private static final int FEWEST_LABELS = 3;

  private int start;
  private int length;
  private boolean broken;

  public enum Meaning {
    VALUES,
    LABELS,
    AMBIGUOUS
  }

  public static IndexSequence of(List<String> cells) {
    IndexSequence sequence = new IndexSequence();
    cells.forEach(sequence::add);
    return sequence;
  }

  public static boolean matches(List<String> cells) {
    return !of(cells).broken;
  }

  public void add(String cell) {
    if (length == 0) {
      start = cell.equals("0") ? 0 : 1;
    }
    broken = broken || !cell.equals(Integer.toString(start + length));
    length++;
  }

  /** Among whole numbers a short run is plausible data; among fractions it stands out. */
  public Meaning meaning(boolean amongFractions) {
    if (broken || length < FEWEST_LABELS) {
      return Meaning.VALUES;
    }
    if (length >= SURELY_LABELS || (amongFractions && start == 0)) {
      return Meaning.LABELS;
    }
    return amongFractions ? Meaning.AMBIGUOUS : Meaning.VALUES;
  }
}
