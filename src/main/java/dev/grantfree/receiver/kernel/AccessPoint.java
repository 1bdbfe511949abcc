package dev.grantfree.receiver.kernel;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Knowledge;
import dev.grantfree.radio.Uplink;
import java.util.Arrays;

/**
 * One access point as a cell of its own: its antennas, and the devices that it serves with their
 * gains there. A single mast is the only point of its cell.
 *
 * @param columns the cell's own number of each of the kernel's columns, rising
 * @param unservedGain of all other devices together, which are noise to it
 */
public record AccessPoint(int index, Kernel kernel, int[] columns, double unservedGain) {
  /** What it believes, in a cell that is believed to be so. */
  public Knowledge knowledge(Conditions cell) {
    double noise = cell.noiseVariance() + cell.activity() * cell.signalPower() * unservedGain;
    return new Knowledge(kernel.uplink(), cell.with(cell.activity(), cell.signalPower(), noise));
  }

  /** Room for {@link #hear}. */
  public Matrix newObservation() {
    Uplink uplink = kernel.uplink();
    return Matrix.zeros(uplink.pilotLength(), uplink.antennas(), uplink.complex());
  }

  /** Copies its own antennas out of the cell's observation. */
  public void hear(Matrix observation, Matrix own) {
    System.arraycopy(
        observation.data(), index * own.data().length, own.data(), 0, own.data().length);
  }

  /** Writes its estimate into the cell's, at its own antennas. */
  public void write(SparseRows own, Matrix signal) {
    int planes = own.planes();
    for (int p = 0; p < planes; p++) {
      int start = (index * planes + p) * signal.rows();
      Arrays.fill(signal.data(), start, start + signal.rows(), 0);
      for (int k = 0; k < own.size(); k++) {
        signal.data()[start + columns[own.devices()[k]]] = own.values()[k * planes + p];
      }
    }
  }
}
