package dev.grantfree.receiver.unfolded.layers;

import dev.grantfree.core.SparseRows;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.kernel.Kernel;
import java.util.List;

/** How posterior layers get to see each device alone, with all others taken for noise. */
sealed interface Decoupling permits Decoupling.Onsager, Whitening {
  /** Sets the rows, divisors and precisions of the devices seen. */
  void decouple(List<Iterate> alone, Chances chances, Correlator correlator, boolean sweep);

  /**
   * AMP's way: with the Onsager term in the residual z, x + aᴴz/‖a‖² is a device's row plus noise
   * that is as strong as z. That holds where symbols are many against antennas.
   */
  record Onsager(Kernel kernel) implements Decoupling {
    // What rounding to floats leaves of a noiseless observation's energy.
    private static final double ROUNDING_NOISE = 1e-12;

    @Override
    public void decouple(
        List<Iterate> alone, Chances chances, Correlator correlator, boolean sweep) {
      Iterate iterate = alone.get(0);
      Uplink uplink = kernel.uplink();
      float[] energies = kernel.pilotEnergies();
      correlator.correlate(alone, chances.rows);
      SparseRows signal = iterate.signal;
      for (int k = 0; k < signal.size(); k++) {
        int device = signal.devices()[k];
        for (int p = 0; p < signal.planes(); p++) {
          chances.rows[p * energies.length + device] +=
              energies[device] * signal.values()[k * signal.planes() + p];
        }
      }
      double energy = Math.max(iterate.residualEnergy, ROUNDING_NOISE * iterate.observationEnergy);
      float precision =
          (float)
              ((double) uplink.pilotLength() * kernel.freedom() / uplink.pilots().parts() / energy);
      for (int k = 0; k < chances.seenCount; k++) {
        int device = chances.seen[k];
        chances.divisors[device] = energies[device];
        chances.precisions[device] = energies[device] * precision;
      }
    }
  }
}
