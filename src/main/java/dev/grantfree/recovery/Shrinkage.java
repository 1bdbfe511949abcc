package dev.grantfree.recovery;

import dev.grantfree.core.SparseRows;
import dev.grantfree.kernel.Floats;

/**
 * One layer's step, z = x + ηg, and its soft threshold, x′ = z · max(0, 1 − θ/‖z‖), which acts on a
 * device's whole row. With one real antenna that is the paper's sign(z) · max(|z| − θ, 0).
 */
final class Shrinkage {
  private final int devices;
  private final int planes;
  private final float[] stepped;
  private final float[] energies;
  private final int[] survivors;

  Shrinkage(int devices, int planes) {
    this.devices = devices;
    this.planes = planes;
    this.stepped = new float[planes * devices];
    this.energies = new float[planes == 1 ? 0 : devices];
    this.survivors = new int[devices];
  }

  void step(Iterate iterate, float[] correlations, float eta, float threshold) {
    Floats.scale(eta, correlations, iterate.correlationStart, stepped, 0, stepped.length);
    iterate.signal.addTo(1, stepped, 0, devices);
    if (planes == 1) {
      shrinkValues(threshold, iterate.advance());
    } else {
      shrinkRows(threshold, iterate.advance());
    }
  }

  /** Writes {@code factor} × ‖z‖² of the last step, for each device. */
  void writeEnergies(float factor, float[] out) {
    Floats.rowEnergies(stepped, 0, planes, devices, out);
    Floats.scale(factor, out, 0, out, 0, devices);
  }

  private void shrinkValues(float threshold, SparseRows next) {
    int count = keep(Math.max(threshold, 0), stepped, next);
    float[] values = next.values();
    for (int k = 0; k < count; k++) {
      float value = stepped[survivors[k]];
      values[k] = value - threshold * Math.copySign(1, value);
    }
  }

  private void shrinkRows(float threshold, SparseRows next) {
    Floats.rowEnergies(stepped, 0, planes, devices, energies);
    int count = keep(threshold > 0 ? threshold * threshold : 0, energies, next);
    float[] values = next.values();
    for (int k = 0; k < count; k++) {
      int device = survivors[k];
      float factor = 1 - threshold / (float) Math.sqrt(energies[device]);
      for (int p = 0; p < planes; p++) {
        values[k * planes + p] = factor * stepped[p * devices + device];
      }
    }
  }

  private int keep(float limit, float[] magnitudes, SparseRows next) {
    int count = Floats.indicesAbove(limit, magnitudes, devices, survivors);
    next.resize(count);
    System.arraycopy(survivors, 0, next.devices(), 0, count);
    return count;
  }
}
