package dev.grantfree.receiver.estimation;

/**
 * The posterior of a row of X that is either zero or Gaussian, and is observed in Gaussian noise.
 * Its MMSE estimate is the observed row times the {@link #probability} and the {@link #weight}.
 *
 * <p>{@code score} is the observed row's energy divided by that of the noise, as {@link
 * DecoupledEstimate} gives it. {@code snr} is a sender's power divided by that of the noise.
 */
public final class BernoulliGaussian {
  private BernoulliGaussian() {}

  /** The posterior probability that the device sent. */
  public static double probability(double priorLogOdds, double score, double snr, double planes) {
    return 1 / (1 + Math.exp(-priorLogOdds - evidence(score, snr, planes)));
  }

  /** The Wiener weight, which scales the row of a device that is known to have sent. */
  public static double weight(double snr) {
    return snr / (1 + snr);
  }

  /** The part of the mean derivative of probability × row that comes from the probability. */
  public static double probabilitySlope(double probability, double score, double snr) {
    return probability * (1 - probability) * weight(snr) * score;
  }

  /** The log-likelihood ratio of sending to silence. */
  public static double evidence(double score, double snr, double planes) {
    return planes / 2.0 * (score * weight(snr) - Math.log(1 + snr));
  }
}
