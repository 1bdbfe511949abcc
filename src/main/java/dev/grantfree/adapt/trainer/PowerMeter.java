package dev.grantfree.adapt.trainer;

import dev.grantfree.core.Dictionary;
import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.CovarianceFactor;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.receiver.NumericLimits;
import dev.grantfree.receiver.ReceiverBelief;

/**
 * Reads the power of each detected device off an observation, with the other detected ones taken
 * out. A receiver's own estimate of X would not do, as it is shrunk towards the believed gain.
 *
 * <p>With Σ = Σₖ γₖaₖaₖᴴ + σ²I over the detected and q = aᴴΣ⁻¹a, the view aᴴΣ⁻¹Y/q is a device's
 * row plus noise of variance 1/q − γ, whatever its true power is.
 */
final class PowerMeter {
  // A view that is no stronger than its noise still counts for this share of its power.
  private static final double LEAST_SHARE = 0.1;

  private final ReceiverBelief believed;
  private final Dictionary pilots;
  private final Multiplier multiplier = new Multiplier();
  private final CovarianceFactor factor;

  PowerMeter(ReceiverBelief believed) {
    this.believed = believed;
    this.pilots = believed.pilots();
    this.factor = new CovarianceFactor(pilots.rows(), pilots.complex(), multiplier);
  }

  long multiplyAdds() {
    return multiplier.multiplyAdds();
  }

  /** The power on one antenna of each of {@code detected}. */
  double[] read(Matrix observation, int[] detected) {
    int antennas = observation.columns();
    int height = CovarianceFactor.pad(detected.length);
    factor.clearTerms();
    for (int device : detected) {
      factor.addTerm(pilots, device, (float) Math.sqrt(believed.power(device)));
    }
    double received = observation.energy() / pilots.rows() / antennas;
    float ridge =
        (float)
            Math.max(
                believed.conditions().noiseVariance(),
                NumericLimits.LEAST_NOISE_OF_FACTOR * received);

    float[] qs = new float[height];
    float[] views = new float[height * observation.planes()];
    float[] energies = new float[height];
    factor.correlate(pilots, detected, detected.length, observation, ridge, qs, views);
    Floats.rowEnergies(views, 0, observation.planes(), height, energies);

    double[] powers = new double[detected.length];
    for (int k = 0; k < powers.length; k++) {
      double view = (double) energies[k] / qs[k] / qs[k] / antennas;
      double noise = Math.max(0, 1.0 / qs[k] - believed.power(detected[k]));
      powers[k] = Math.max(view - noise, LEAST_SHARE * view);
    }
    return powers;
  }
}
