package dev.grantfree.radio;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Floats;
import java.util.Optional;

/**
 * How the senders of a slot become what the base station hears. The defaults are block Rayleigh
 * fading with equal gains, which is also what a receiver believes of any channel.
 */
public interface ChannelModel {
  /** Whether pilots, fading and noise are complex. */
  boolean complex();

  /** How many places have antennas. */
  default int accessPoints() {
    return 1;
  }

  /** The noise variance, given the one that the scenario states. */
  default double noiseVariance(double stated) {
    return stated;
  }

  /** Where the devices stand, and their gains; empty if all arrive equally strong. */
  default Optional<Placement> place(int devices, Rng rng) {
    return Optional.empty();
  }

  /** Draws one sender's row of X, at a mean power of 1 on each antenna. */
  default void fade(int device, Rng rng, float[] row) {
    rng.fillGaussian(row, complex() ? Math.sqrt(0.5) : 1);
  }

  /**
   * A slot in which {@code senders}, in rising order, send. The noise and each device's fading and
   * delay have streams of their own, so neither depends on who else sends.
   */
  default Transmission transmit(
      Uplink uplink, int[] senders, Conditions conditions, long slotSeed) {
    SparseRows signal = SparseRows.of(uplink.planes(), senders);
    float[] row = new float[uplink.planes()];
    Rng rng = Rng.of(slotSeed, "noise");
    Matrix noise = uplink.noise(conditions, rng);
    for (int k = 0; k < senders.length; k++) {
      fade(senders[k], rng.restart(slotSeed, "fading", senders[k]), row);
      for (int point = 0, planes = row.length / uplink.points(); point < uplink.points(); point++) {
        float amplitude =
            (float) Math.sqrt(conditions.signalPower() * uplink.gains(point)[senders[k]]);
        Floats.scale(
            amplitude,
            row,
            point * planes,
            signal.values(),
            k * row.length + point * planes,
            planes);
      }
      signal.devices()[k] =
          uplink.drawColumn(senders[k], rng.restart(slotSeed, "delay", senders[k]));
    }
    return receive(uplink, signal, noise);
  }

  /** What the antennas make of the senders' rows of X, written over {@code noise}. */
  default Transmission receive(Uplink uplink, SparseRows signal, Matrix noise) {
    return uplink.superpose(signal, noise);
  }

  /** A slot whose senders are drawn as {@code conditions} say. */
  default Transmission draw(Uplink uplink, Conditions conditions, long slotSeed) {
    return transmit(
        uplink, uplink.senders(conditions, Rng.of(slotSeed, "senders")), conditions, slotSeed);
  }
}
