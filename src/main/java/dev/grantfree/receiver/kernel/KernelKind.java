package dev.grantfree.receiver.kernel;

/** How a layer computes Aᴴ(y − Ax). */
public enum KernelKind {
  /**
   * {@link #FFT} for structured pilots. Otherwise {@link #GRAM} where its matrix takes at most 256
   * MB, or {@link #DIRECT}.
   */
  AUTO,
  /** From the columns of AᴴA that the non-zeros of x select. */
  GRAM,
  /** Ax over the non-zeros of x, then all of Aᴴr. */
  DIRECT,
  /** By Fourier transforms, with no stored A. */
  FFT,
  /** Two dense products on ND4J. */
  REFERENCE
}
