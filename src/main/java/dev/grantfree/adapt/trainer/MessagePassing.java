package dev.grantfree.adapt.trainer;

import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.estimation.Posterior;
import dev.grantfree.receiver.kernel.Kernel;
import java.util.Arrays;
import java.util.List;

/**
 * AMP on many observations at once, which learns their common Bernoulli-Gaussian prior as it goes
 * (expectation-maximisation).
 *
 * <p>Each step sees a device as r = x + Aᴴz/‖a‖², its true row plus Gaussian noise of a variance τ²
 * that the residual z gives away. That holds whether or not recovery succeeds, so the mixture of
 * silent and sending rows can be fitted even in a cell where nothing can be recovered.
 */
final class MessagePassing {
  // Smaller estimates would be subnormal floats, on which arithmetic is very slow.
  private static final double LEAST_CHANCE = 1e-7;
  private static final double DIVERGED = 4;
  private static final double ROUNDING_NOISE = 1e-10;

  private final Kernel kernel;
  private final Uplink uplink;
  private final int count;
  private final int planes;
  private final int length;
  private final float[] observed;
  private final float[] residuals;
  private final float[] signals;
  private final float[] correlations;
  private final float[] explained;
  private final float[] energies;
  private final double[] onsager;
  private final boolean[] diverged;
  private final Multiplier multiplier = new Multiplier();
  private double activity;
  private double power;
  private double senders;
  private double senderPowers;

  /** Starts from a guess of the activity and of the signal power. */
  MessagePassing(Kernel kernel, List<Matrix> observations, double activity, double signalPower) {
    this.kernel = kernel;
    this.uplink = kernel.uplink();
    this.count = observations.size();
    this.planes = uplink.planes();
    this.length = planes * uplink.pilotLength();
    this.observed = new float[count * length];
    for (int i = 0; i < count; i++) {
      System.arraycopy(observations.get(i).data(), 0, observed, i * length, length);
    }
    this.residuals = observed.clone();
    this.explained = new float[observed.length];
    this.signals = new float[count * planes * uplink.devices()];
    this.correlations = new float[signals.length];
    this.energies = new float[uplink.devices()];
    this.onsager = new double[count];
    this.diverged = new boolean[count];
    this.activity = activity;
    this.power = signalPower / uplink.pilots().parts();
  }

  void step() {
    multiplier.multiply(kernel.adjoint(), residuals, 0, count * planes, correlations, 0);
    senders = 0;
    senderPowers = 0;
    for (int i = 0; i < count; i++) {
      if (!diverged[i]) {
        denoise(i);
      }
    }
    if (senders > 0) {
      activity = Math.min(senders / sound() / uplink.devices(), 1 - LEAST_CHANCE);
      power = senderPowers / senders;
    }
    multiplier.multiply(kernel.pilots(), signals, 0, count * planes, explained, 0);
    for (int i = 0; i < count; i++) {
      for (int at = i * length; at < (i + 1) * length; at++) {
        residuals[at] = observed[at] - explained[at] + (float) onsager[i] * residuals[at];
      }
      double energy = energy(residuals, i);
      diverged[i] |= !Double.isFinite(energy) || energy > DIVERGED * energy(observed, i);
    }
  }

  double activity() {
    return activity;
  }

  double signalPower() {
    return power * uplink.pilots().parts();
  }

  /** The expected senders in all observations together. */
  double senders() {
    return senders;
  }

  /** The observations on which the steps have not diverged. */
  int sound() {
    int sound = 0;
    for (boolean lost : diverged) {
      sound += lost ? 0 : 1;
    }
    return sound;
  }

  /**
   * The noise variance by each observation whose signal takes less than {@code mostExplained} of
   * its degrees of freedom, rising. In the others, interference hides the noise.
   */
  double[] noiseVariances(double mostExplained) {
    double[] variances = new double[count];
    int found = 0;
    for (int i = 0; i < count; i++) {
      if (!diverged[i] && onsager[i] < mostExplained) {
        variances[found++] =
            energy(residuals, i) / length * uplink.pilots().parts() * (1 - onsager[i]);
      }
    }
    return Arrays.stream(variances, 0, found).sorted().toArray();
  }

  /** Replaces an observation's signal by its posterior mean, and adds to the sums of the prior. */
  private void denoise(int observation) {
    int devices = uplink.devices();
    int from = observation * planes * devices;
    float[] pilotEnergies = kernel.pilotEnergies();
    for (int row = from; row < from + planes * devices; row += devices) {
      for (int j = 0; j < devices; j++) {
        signals[row + j] += pilotEnergies[j] > 0 ? correlations[row + j] / pilotEnergies[j] : 0;
      }
    }
    Floats.rowEnergies(signals, from, planes, devices, energies);
    double residual =
        Math.max(energy(residuals, observation), ROUNDING_NOISE * energy(observed, observation))
            / length;
    double priorOdds = Math.log(activity / (1 - activity));
    double slopes = 0;
    for (int j = 0; j < devices; j++) {
      double tau = residual / pilotEnergies[j];
      double snr = power * uplink.gains()[j] / tau;
      double weight = Posterior.weight(snr);
      double score = energies[j] / (tau * planes);
      double chance = Posterior.chance(priorOdds, score, snr, planes);
      float factor = 0;
      if (chance > LEAST_CHANCE && snr > 0) {
        factor = (float) (chance * weight);
        slopes += factor + weight * Posterior.chanceSlope(chance, score, snr);
        senders += chance;
        senderPowers += factor * (weight * energies[j] / planes + tau) / uplink.gains()[j];
      }
      for (int p = 0; p < planes; p++) {
        signals[from + p * devices + j] *= factor;
      }
    }
    onsager[observation] = slopes / uplink.pilotLength();
  }

  private double energy(float[] values, int observation) {
    return Floats.dot(values, observation * length, values, observation * length, length);
  }
}
