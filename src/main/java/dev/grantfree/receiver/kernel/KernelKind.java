package dev.grantfree.receiver.kernel;

/** How a layer computes Aᴴ(y − Ax). */
public enum KernelKind {
  /** {@link #GRAM} where its matrix takes at most 256 MB, else {@link #DIRECT}. */
  AUTO,
  /** From the columns of AᴴA that the non-zeros of x select. */
  GRAM,
  /** Ax over the non-zeros of x, then all of Aᴴr. */
  DIRECT,
  /** Two dense products on ND4J. */
  REFERENCE
}
