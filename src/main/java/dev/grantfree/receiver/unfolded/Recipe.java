package dev.grantfree.receiver.unfolded;

/** How step sizes and thresholds are learned. */
public enum Recipe {
  /** All layers at once, on the cell's own matrix, in about a second. */
  FAST,
  /** Layer by layer, on fresh matrices, as in the paper. */
  PAPER
}
