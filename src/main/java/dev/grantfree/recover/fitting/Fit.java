package dev.grantfree.recover.fitting;

import dev.grantfree.receiver.Decision;
import java.util.Arrays;
import org.apache.commons.math3.util.CombinatoricsUtils;

/**
 * What a recovery made of one observation, in the user's units, and how well that explains it.
 *
 * @param scores each device's, by which it was detected or not
 * @param hasSignal false after an algorithm that only detects
 * @param energy ‖Y‖²
 * @param residual ‖Y − A X̂‖²
 */
public record Fit(
    SignalRows signal,
    int[] detected,
    float[] scores,
    Decision.Status status,
    boolean hasSignal,
    double energy,
    double residual) {
  /** The share of an observation's energy that rounding to floats may leave. */
  public static final double ROUNDING = 1e-10;

  /** The same for doubles. */
  public static final double DOUBLE_ROUNDING = 1e-28;

  /** Beyond this share of the equations, a support explains anything. */
  private static final double LARGEST_SUPPORT_SHARE = 0.8;

  public Fit with(SignalRows newSignal, int[] newDetected, double newResidual) {
    return new Fit(newSignal, newDetected, scores, status, hasSignal, energy, newResidual);
  }

  /** Whether the signal is sparse enough for a small residual to mean something. */
  public boolean determined(SignalModel model) {
    return signal.size() <= LARGEST_SUPPORT_SHARE * model.pilotLength()
        || model.devices() <= model.pilotLength();
  }

  /** Whether a sparse signal explains the observation down to rounding. */
  public boolean exact(SignalModel model) {
    return residual <= ROUNDING * energy && determined(model);
  }

  /** The variance of an entry of W, with the equations that the fit used up taken off. */
  public double noiseVariance(SignalModel model) {
    int spareEquations = model.pilotLength() - senders(model);
    return Math.max(residual, ROUNDING * energy) / ((double) spareEquations * model.antennas());
  }

  /** What one sender adds to the power of an entry of Y. */
  public double senderPower(SignalModel model) {
    double entries = (double) model.pilotLength() * model.antennas();
    return Math.max(energy - residual, 0) / entries / Math.max(signal.size(), 1);
  }

  /**
   * The nats needed to describe the observation through this fit: which devices sent, their values,
   * and the noise. Of two fits the shorter is the likelier, as a smaller residual must pay for each
   * device that it adds.
   */
  public double descriptionLength(SignalModel model) {
    int k = senders(model);
    double noise = noiseVariance(model);
    double sender = noise + senderPower(model) * model.pilotLength();
    double values = (model.pilotLength() - k) * Math.log(noise) + k * Math.log(sender);
    return model.planes() * values / 2
        + CombinatoricsUtils.binomialCoefficientLog(model.devices(), k);
  }

  /** Each device's energy in Y with all others fitted, over that of the noise. */
  public float[] scoresOfSignal(SignalModel model, double[] observation) {
    double[] left = model.residual(observation, signal);
    double noise = Math.max(noiseVariance(model) * model.antennas(), Double.MIN_NORMAL);
    float[] ratios = new float[model.devices()];
    for (int device = 0; device < ratios.length; device++) {
      double[] decoupled = model.correlation(device, left);
      double pilot = SignalModel.energy(model.column(device));
      int row = Arrays.binarySearch(signal.devices(), device);
      for (int p = 0; p < decoupled.length && row >= 0; p++) {
        decoupled[p] += pilot * signal.value(row, p);
      }
      ratios[device] = pilot > 0 ? (float) (SignalModel.energy(decoupled) / pilot / noise) : 0;
    }
    return ratios;
  }

  /** A dense estimate, such as AMP's, counts by the devices that it detects. */
  public int senders(SignalModel model) {
    int count = signal.size() < model.pilotLength() ? signal.size() : detected.length;
    return Math.min(count, model.pilotLength() - 1);
  }
}
