package dev.grantfree.receiver;

import dev.grantfree.radio.Dimensions;
import org.apache.commons.math3.special.Gamma;

/**
 * The number of senders at which row-wise ℓ1 recovery breaks down in a noiseless cell.
 *
 * <p>With B reals in a row, k of n devices need m·B ≥ min over τ of k(B + τ²) + (n − k)·E[(χ −
 * τ)₊²], where χ is the norm of B standard normals. For B = 1 that is the Donoho-Tanner curve.
 */
public final class PhaseTransition {
  private static final double THRESHOLD_STEP = 0.05;
  private static final double LARGEST_EXCESS = 6;

  private PhaseTransition() {}

  /** With several access points this is a rough figure, as their gains tell senders apart too. */
  public static double senders(Dimensions dimensions) {
    double ofOneMast = senders(dimensions.columns(), dimensions.pilotLength(), dimensions.planes());
    return Math.min(dimensions.devices(), ofOneMast * Math.sqrt(dimensions.points()));
  }

  public static double senders(int devices, int pilotLength, int planes) {
    double most = 0;
    for (double tau = THRESHOLD_STEP;
        tau < Math.sqrt(planes) + LARGEST_EXCESS;
        tau += THRESHOLD_STEP) {
      double perSilent = meanSquaredExcess(planes, tau);
      double spare = (double) pilotLength * planes - devices * perSilent;
      most = Math.max(most, spare / (planes + tau * tau - perSilent));
    }
    return Math.min(devices, Math.max(most, 1));
  }

  private static double meanSquaredExcess(int planes, double tau) {
    double half = planes / 2.0;
    double x = tau * tau / 2;
    double mean = Math.sqrt(2) * Math.exp(Gamma.logGamma(half + 0.5) - Gamma.logGamma(half));
    return planes * Gamma.regularizedGammaQ(half + 1, x)
        - 2 * tau * mean * Gamma.regularizedGammaQ(half + 0.5, x)
        + tau * tau * Gamma.regularizedGammaQ(half, x);
  }
}
