package dev.grantfree.receiver.estimation;

import dev.grantfree.radio.ColumnLayout;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.SlotPrior;
import java.util.stream.IntStream;

/** What each device's own activity, and a slot's prior, add to its columns' log-odds. */
public final class OwnActivities {
  // Without a floor on the Wiener weight, a weak device's prior alone would decide.
  private static final double LEAST_WEIGHT = 0.2;

  private final ReceiverBelief belief;
  private final double[] usual;

  /** Empty while all devices are alike. */
  private double[] logOdds;

  private double[] ofSlot = new double[0];

  public OwnActivities(ReceiverBelief belief) {
    int columns = belief.relativeActivity().length == 0 ? 0 : belief.dimensions().columns();
    this.belief = belief;
    this.usual = IntStream.range(0, columns).mapToDouble(belief::ownLogOdds).toArray();
    this.logOdds = usual;
  }

  /** Starts a slot. */
  public void follow(SlotPrior prior) {
    logOdds = usual;
    if (!prior.isEmpty()) {
      ColumnLayout layout = belief.layout();
      ofSlot = ofSlot.length == 0 ? new double[layout.columns()] : ofSlot;
      for (int column = 0; column < ofSlot.length; column++) {
        ofSlot[column] = of(column) + prior.logOdds()[layout.deviceOf(column)];
      }
      logOdds = ofSlot;
    }
  }

  public double of(int column) {
    return logOdds.length == 0 ? 0 : logOdds[column];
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
