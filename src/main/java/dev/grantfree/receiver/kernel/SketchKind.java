package dev.grantfree.receiver.kernel;

/** How a sketched layer gets its l rows, or columns. */
public enum SketchKind {
  /** One S with entries from N(0, 1/l), as in the paper. */
  GAUSSIAN,
  /** One S with a single ±1 in each column. */
  COUNT,
  /** The next block of l rows of A at each sketched layer, scaled by √(m/l). */
  ROW_BLOCKS,
  /** All rows, but only the columns of the l devices that the last exact layer found likeliest. */
  SHORTLIST;

  /** Whether it needs a sketched copy of A. */
  public boolean copiesMatrix() {
    return this == GAUSSIAN || this == COUNT;
  }
}
