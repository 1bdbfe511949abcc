package dev.grantfree.receiver.unfolded.layers;

import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Floats;

/**
 * x = z · max(0, 1 − θ/‖z‖), on each device's whole row. With one real antenna that is the paper's
 * sign(z) · max(|z| − θ, 0).
 */
public final class SoftThreshold {
  private final int devices;
  private final int planes;
  private final float[] energies;
  private final int[] survivors;

  public SoftThreshold(int devices, int planes) {
    this.devices = devices;
    this.planes = planes;
    this.energies = new float[planes == 1 ? 0 : devices];
    this.survivors = new int[devices];
  }

  /** Sets {@code out} to the rows that survive of the planes {@code z}. */
  public void apply(float[] z, float threshold, SparseRows out) {
    if (planes == 1) {
      shrinkValues(z, threshold, out);
    } else {
      shrinkRows(z, threshold, out);
    }
  }

  private void shrinkValues(float[] z, float threshold, SparseRows out) {
    int count = keep(Math.max(threshold, 0), z, out);
    float[] values = out.values();
    for (int k = 0; k < count; k++) {
      float value = z[survivors[k]];
      values[k] = value - threshold * Math.copySign(1, value);
    }
  }

  private void shrinkRows(float[] z, float threshold, SparseRows out) {
    Floats.rowEnergies(z, 0, planes, devices, energies);
    int count = keep(threshold > 0 ? threshold * threshold : 0, energies, out);
    float[] values = out.values();
    for (int k = 0; k < count; k++) {
      int device = survivors[k];
      float factor = 1 - threshold / (float) Math.sqrt(energies[device]);
      for (int p = 0; p < planes; p++) {
        values[k * planes + p] = factor * z[p * devices + device];
      }
    }
  }

  private int keep(float limit, float[] magnitudes, SparseRows out) {
    int count = Floats.indicesAbove(limit, magnitudes, devices, survivors);
    out.resize(count);
    System.arraycopy(survivors, 0, out.columns(), 0, count);
    return count;
  }
}
