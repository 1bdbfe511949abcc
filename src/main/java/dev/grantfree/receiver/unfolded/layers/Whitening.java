package dev.grantfree.receiver.unfolded.layers;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.CovarianceFactor;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.estimation.Residuals;
import dev.grantfree.receiver.kernel.Kernel;
import java.util.List;
import java.util.Objects;

/**
 * Sees each device through the covariance that the present chances imply. It needs few layers, and
 * works with more senders than symbols.
 *
 * <p>With γ = chance × power, Σ = Σₖ γₖaₖaₖᴴ + φI, where the floor φ is the noise and the γ of
 * unlikely devices. With q = aᴴΣ⁻¹a, a device's view is aᴴΣ⁻¹Y/q, and taking it out of Σ leaves
 * that view with the precision q/(1 − γq). The shortlist gets both exactly. Others get φ·aᴴΣ⁻¹Y as
 * the usual correlation with the residual of x = γaᴴΣ⁻¹Y, and the mean q, ‖a‖²·tr(Σ⁻¹)/m.
 */
final class Whitening implements Decoupling {
  // What floats can follow: the floor as a share of the power received, and the least 1 − γq.
  private static final double LEAST_FLOOR = 2e-6;
  private static final float LEAST_LEFT = 1e-6f;

  // The fewest symbols that the mean q counts as free of senders.
  private static final double FEWEST_FREE = 0.01;

  private final Kernel kernel;
  private final Matrix pilots;
  private final double noise;
  private final float[] powers;
  private final double entries;
  private final Multiplier multiplier = new Multiplier();
  private final CovarianceFactor factor;
  private final Matrix whitened;
  private final float[] qs;
  private float[] views = new float[0];
  private int height;

  Whitening(Kernel kernel, double noise, float[] powers) {
    Uplink uplink = kernel.uplink();
    this.kernel = kernel;
    this.pilots = uplink.pilots();
    this.noise = noise;
    this.powers = powers;
    this.entries = (double) uplink.pilotLength() * kernel.freedom() / pilots.parts();
    this.factor = new CovarianceFactor(uplink.pilotLength(), uplink.complex(), multiplier);
    this.whitened = Matrix.zeros(uplink.pilotLength(), uplink.antennas(), uplink.complex());
    this.qs = new float[uplink.devices()];
  }

  @Override
  public void decouple(List<Iterate> alone, Chances chances, Correlator correlator, boolean sweep) {
    Iterate iterate = alone.get(0);
    Shortlist list = iterate.shortlist;
    double received = iterate.observationEnergy / entries;
    double floor = Math.max(noise, received);
    // Where Y is stronger than Σ explains, as with more noise than believed, all views are that
    // much less sure.
    double excess = 1;
    if (list.size > 0) {
      floor = Math.max(noise + unlikelyPower(list, chances), LEAST_FLOOR * received);
      long before = multiplier.multiplyAdds();
      whiten(Objects.requireNonNull(iterate.observed), list, chances, (float) floor);
      iterate.work += multiplier.multiplyAdds() - before;
      excess = Math.max(1, Residuals.energy(whitened.data()) / entries);
    }
    if (sweep) {
      double free =
          Math.max(pilots.rows() - estimate(iterate, chances), FEWEST_FREE) / pilots.rows();
      correlator.correlate(alone, chances.rows);
      Floats.scale((float) free, kernel.pilotEnergies(), 0, chances.divisors, 0, powers.length);
      Floats.scale(
          (float) (1 / (floor * excess)),
          chances.divisors,
          0,
          chances.precisions,
          0,
          powers.length);
    }
    for (int k = 0; k < list.size; k++) {
      int device = list.devices[k];
      for (int p = 0; p < whitened.planes(); p++) {
        chances.rows[p * powers.length + device] = views[p * height + k];
      }
      chances.divisors[device] = qs[k];
      chances.precisions[device] =
          qs[k] / Math.max(1 - power(chances, device) * qs[k], LEAST_LEFT) / (float) excess;
    }
  }

  /** A device's γ in Σ, or zero if it is left to the floor. */
  private float power(Chances chances, int device) {
    return chances.chances[device] > PosteriorShrinkage.NEGLIGIBLE_CHANCE
        ? chances.chances[device] * powers[device]
        : 0;
  }

  private double unlikelyPower(Shortlist list, Chances chances) {
    double sum = 0;
    for (int device = 0, k = 0; device < powers.length; device++) {
      boolean listed = k < list.size && list.devices[k] == device;
      k += listed ? 1 : 0;
      sum += listed && power(chances, device) > 0 ? 0 : chances.chances[device] * powers[device];
    }
    return sum;
  }

  /** Finds q and aᴴΣ⁻¹Y for the shortlist. */
  private void whiten(Matrix observation, Shortlist list, Chances chances, float floor) {
    height = CovarianceFactor.pad(list.size);
    factor.reset(Math.max(height, list.size + observation.columns()));
    for (int k = 0; k < list.size; k++) {
      int device = list.devices[k];
      factor.setVector(k, pilots, device);
      if (power(chances, device) > 0) {
        factor.addTerm(pilots, device, (float) Math.sqrt(power(chances, device)));
      }
    }
    for (int antenna = 0; antenna < observation.columns(); antenna++) {
      factor.setVector(list.size + antenna, observation, antenna);
    }
    factor.factor(floor);
    factor.energies(list.size, qs);
    factor.whitened(list.size, whitened);
    views = Correlator.atLeast(views, height * whitened.planes());
    factor.correlate(height, whitened, views);
  }

  /** Makes γaᴴΣ⁻¹Y the iterate's signal, and returns Σγq, which is m − φ·tr(Σ⁻¹). */
  private double estimate(Iterate iterate, Chances chances) {
    Shortlist list = iterate.shortlist;
    SparseRows signal = iterate.signal;
    int planes = signal.planes();
    signal.resize(list.size);
    double taken = 0;
    int kept = 0;
    for (int k = 0; k < list.size; k++) {
      float power = power(chances, list.devices[k]);
      if (power > 0) {
        taken += power * qs[k];
        for (int p = 0; p < planes; p++) {
          signal.values()[kept * planes + p] = power * views[p * height + k];
        }
        signal.devices()[kept++] = list.devices[k];
      }
    }
    signal.resize(kept);
    return taken;
  }
}
