package dev.grantfree.receiver.greedy;

import dev.grantfree.core.Matrix;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.Baseline;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.NumericLimits;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.estimation.CompressedRecovery;
import dev.grantfree.receiver.estimation.Residuals;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * Covariance-learning matching pursuit (Marata, Ollila and Alves). From Σ = σ²I, it adds the device
 * that lowers the covariance likelihood most, with its likeliest power. It is told only the noise.
 *
 * <p>With q = aᴴΣ⁻¹a and t = ‖aᴴΣ⁻¹Y‖²/(q · antennas), that device has the largest t, and its power
 * is (t − 1)/q. A device's score is its t, capped below the score of every device added before it.
 * So the K highest scores are the K devices of the published algorithm, which is told K.
 */
public final class Clmp implements Recovery {
  public static final Baseline FACTORY =
      Baseline.of(
          "clmp",
          Set.of(DetectorFactory.KERNEL),
          List.of(1),
          CompressedRecovery.preparer((asked, belief) -> new Clmp(belief)));

  // The pursuit stops at a device that adds fewer nats than this, as silent devices do.
  private static final double LEAST_IMPROVEMENT = 2;
  private static final int MOST_DEVICES_A_SYMBOL = 4;

  private final ReceiverBelief belief;
  private final double noise;
  private final Residuals residuals;
  private final float[] residual;
  private final float[] correlation;
  private final Pursuit pursuit;

  public Clmp(ReceiverBelief belief) {
    Dimensions dimensions = belief.dimensions();
    this.belief = belief;
    this.noise = belief.conditions().noiseVariance() / dimensions.parts();
    this.residuals = new Residuals(belief);
    this.residual = new float[dimensions.planes() * dimensions.pilotLength()];
    this.correlation = new float[dimensions.planes() * dimensions.columns()];
    this.pursuit = new Pursuit(belief, residuals.multiplier(), correlation);
  }

  @Override
  public void recover(Matrix observation, Decision decision) {
    residuals.load(observation, residual, correlation);
    double received = residuals.variance(residuals.observedEnergy());
    double noiseEnergy =
        belief.realDimensions() * Math.max(noise, NumericLimits.LEAST_NOISE_OF_UPDATES * received);
    float[] scores = decision.scores();
    Arrays.fill(scores, 0);
    pursuit.start();
    float ceiling = Float.MAX_VALUE;
    int room = MOST_DEVICES_A_SYMBOL * belief.dimensions().pilotLength();
    for (int best = pursuit.strongest(); best >= 0 && room-- > 0; best = pursuit.strongest()) {
      double t = pursuit.explained(best) / noiseEnergy;
      if (!(t > 1 && belief.realDimensions() / 2.0 * (t - 1 - Math.log(t)) > LEAST_IMPROVEMENT)) {
        break;
      }
      scores[best] = Math.min((float) t, ceiling);
      ceiling = Math.nextDown(scores[best]);
      pursuit.take(best, 1 - 1 / t);
    }
    for (int device = 0; device < scores.length; device++) {
      if (pursuit.isLeft(device)) {
        scores[device] = Math.min((float) (pursuit.explained(device) / noiseEnergy), ceiling);
      }
    }
    decision.finishDetection(residuals.observedEnergy(), residuals.work());
  }
}
