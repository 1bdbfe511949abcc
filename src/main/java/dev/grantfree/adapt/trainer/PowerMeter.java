package dev.grantfree.adapt.trainer;

import dev.grantfree.core.Dictionary;
import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.CovarianceFactor;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.receiver.NumericLimits;
import dev.grantfree.receiver.ReceiverBelief;

/**
 * Estimates the power of each detected device from an observation, after cancelling the other
 * detected devices. A receiver's own estimate of X would not do, as it is shrunk towards the
 * believed gain.
 *
 * <p>With Σ = Σₖ γₖaₖaₖᴴ + σ²I over the detected devices and q = aᴴΣ⁻¹a, aᴴΣ⁻¹Y/q is a device's row
 * plus noise of variance 1/q − γ, whatever its true power is.
 */
final class PowerMeter {
  // Subtracting the noise leaves at least this share of the power observed.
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
                NumericLimits.LEAST_EIGENVALUE * pilots.rows() * received);

    float[] qs = new float[height];
    float[] filtered = new float[height * observation.planes()];
    float[] energies = new float[height];
    factor.correlate(pilots, detected, detected.length, observation, ridge, qs, filtered);
    Floats.rowEnergies(filtered, 0, observation.planes(), height, energies);

    double[] powers = new double[detected.length];
    for (int k = 0; k < powers.length; k++) {
      double observed = (double) energies[k] / qs[k] / qs[k] / antennas;
      double noise = Math.max(0, 1.0 / qs[k] - believed.power(detected[k]));
      powers[k] = Math.max(observed - noise, LEAST_SHARE * observed);
    }
    return powers;
  }
}
