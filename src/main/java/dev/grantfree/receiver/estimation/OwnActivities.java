package dev.grantfree.receiver.estimation;

import dev.grantfree.receiver.ReceiverBelief;
import java.util.stream.IntStream;

/** Shifts scores by each device's own activity, where the belief says that activities differ. */
public final class OwnActivities {
  // Without a floor on the Wiener weight, a weak device's prior alone would decide.
  private static final double LEAST_WEIGHT = 0.2;

  private final ReceiverBelief belief;
  private final double[] logOdds;

  public OwnActivities(ReceiverBelief belief) {
    int columns = belief.relativeActivity().length == 0 ? 0 : belief.dimensions().columns();
    this.belief = belief;
    this.logOdds = IntStream.range(0, columns).mapToDouble(belief::ownLogOdds).toArray();
  }

  /**
   * Adds to each score, as {@link BernoulliGaussian} defines it, the energy that is worth as much
   * evidence as the device's own activity. {@code variance} is that of one real number of noise.
   */
  public void shift(float[] scores, double variance) {
    for (int j = 0; j < logOdds.length; j++) {
      if (scores[j] > 0) {
        double snr = belief.snr(j, belief.operators().pilotEnergies()[j], variance);
        double weight = Math.max(BernoulliGaussian.weight(snr), LEAST_WEIGHT);
        scores[j] =
            (float) Math.max(0, scores[j] + 2 * logOdds[j] / (belief.realDimensions() * weight));
      }
    }
  }
}
