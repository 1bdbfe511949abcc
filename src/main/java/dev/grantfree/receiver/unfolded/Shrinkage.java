package dev.grantfree.receiver.unfolded;

import dev.grantfree.linalg.Floats;

/** One layer's step, z = x + ηg, and its {@link SoftThreshold}. It keeps z, to score devices by. */
final class Shrinkage {
  private final int devices;
  private final int planes;
  private final float[] stepped;
  private final SoftThreshold softThreshold;

  Shrinkage(int devices, int planes) {
    this.devices = devices;
    this.planes = planes;
    this.stepped = new float[planes * devices];
    this.softThreshold = new SoftThreshold(devices, planes);
  }

  void step(Iterate iterate, float[] correlations, float eta, float threshold) {
    Floats.scale(eta, correlations, iterate.correlationStart, stepped, 0, stepped.length);
    iterate.signal.addTo(1, stepped, 0, devices);
    softThreshold.apply(stepped, threshold, iterate.advance());
  }

  /** Writes {@code factor} × ‖z‖² of the last step, for each device. */
  void writeEnergies(float factor, float[] out) {
    Floats.rowEnergies(stepped, 0, planes, devices, out);
    Floats.scale(factor, out, 0, out, 0, devices);
  }
}
