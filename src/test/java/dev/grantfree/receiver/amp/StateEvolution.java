package dev.grantfree.receiver.amp;

import dev.grantfree.radio.Conditions;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.GammaDistribution;

/**
 * What theory predicts of AMP with the MMSE denoiser in a large cell of unit gains and power.
 *
 * <p>Each device is seen in Gaussian noise of variance τ² = (σ² + n·mse)/m, where mse is the error
 * of an entry after the iteration before.
 */
final class StateEvolution {
  private static final int QUANTILES = 2000;

  private final double activity;
  private final int planes;
  private final GammaDistribution silentScore;
  private double tauSquared;
  private double mse;

  StateEvolution(int devices, int pilotLength, int planes, Conditions conditions, int iterations) {
    this.activity = conditions.activity();
    this.planes = planes;
    this.silentScore = new GammaDistribution(planes / 2.0, 2.0 / planes);
    double[] scores =
        IntStream.range(0, QUANTILES)
            .mapToDouble(i -> silentScore.inverseCumulativeProbability((i + 0.5) / QUANTILES))
            .toArray();
    mse = activity;
    for (int iteration = 0; iteration < iterations; iteration++) {
      tauSquared = (conditions.noiseVariance() + devices * mse) / pilotLength;
      double snr = 1 / tauSquared;
      double weight = snr / (1 + snr);
      // The error with the senders known, and what doubt about them adds.
      double doubt =
          Arrays.stream(scores)
              .map(score -> score * (1 + snr))
              .map(score -> score * chanceOfSilence(score, snr))
              .average()
              .orElseThrow();
      mse = activity * weight * tauSquared * (1 + weight * doubt);
    }
  }

  double nmse() {
    return mse / activity;
  }

  double threshold(double falseAlarm) {
    return silentScore.inverseCumulativeProbability(1 - falseAlarm);
  }

  double missed(double threshold) {
    return silentScore.cumulativeProbability(threshold / (1 + 1 / tauSquared));
  }

  private double chanceOfSilence(double score, double snr) {
    double likelihoodRatio = Math.pow(Math.exp(score * snr / (1 + snr)) / (1 + snr), planes / 2.0);
    return (1 - activity) / (1 - activity + activity * likelihoodRatio);
  }
}
