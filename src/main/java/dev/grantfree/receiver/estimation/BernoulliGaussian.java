package dev.grantfree.receiver.estimation;

/**
 * What a device's row says of it, when the row is zero or Gaussian and is seen in Gaussian noise.
 * Its MMSE estimate is the row as seen, times the {@link #probability} and the {@link #weight}.
 *
 * <p>A {@code score} is the row's energy over that of the noise, as {@link DecoupledEstimate} gives
 * it, and {@code snr} is a sender's power over that of the noise.
 */
public final class BernoulliGaussian {
  private BernoulliGaussian() {}

  /** The chance that the device sent. */
  public static double probability(double priorLogOdds, double score, double snr, int planes) {
    return 1 / (1 + Math.exp(-priorLogOdds - evidence(score, snr, planes)));
  }

  /** What the row of a certain sender is scaled by. */
  public static double weight(double snr) {
    return snr / (1 + snr);
  }

  /** What the chance's rise with the row adds to the mean slope of chance × row. */
  public static double probabilitySlope(double probability, double score, double snr) {
    return probability * (1 - probability) * weight(snr) * score;
  }

  /** The log-likelihood ratio of sending to silence. */
  public static double evidence(double score, double snr, int planes) {
    return planes / 2.0 * (score * weight(snr) - Math.log(1 + snr));
  }
}
