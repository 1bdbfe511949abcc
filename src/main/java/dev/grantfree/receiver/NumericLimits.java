package dev.grantfree.receiver;

/** The limits of single precision and of least squares, which several algorithms share. */
public final class NumericLimits {

  /** The least noise, relative to the power received, that makes a difference in floats. */
  public static final double LEAST_NOISE = 1e-6;

  /**
   * The least eigenvalue of a covariance, relative to its trace, that a factor in floats resolves.
   */
  public static final double LEAST_EIGENVALUE = 3e-7;

  /** The least noise where rank-one updates add up their rounding errors. */
  public static final double LEAST_NOISE_OF_UPDATES = 1e-5;

  /** The residual that rounding leaves of a noiseless observation. */
  public static final double ROUNDING_NOISE = 1e-12;

  /** The same after a least-squares fit. */
  public static final double ROUNDING_NOISE_OF_FIT = 1e-11;

  /** A recovery has blown up if its residual is so many times the observation. */
  public static final double BLOWN_UP = 2;

  /** A fit of more unknowns than this share of the equations mostly amplifies noise. */
  public static final double LARGEST_SUPPORT_SHARE = 0.85;

  private NumericLimits() {}
}
