package dev.grantfree.radio;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.linalg.Floats;

/**
 * The channel behind a preamble of a shared pool: that of a random device, with its gain relative
 * to the mean of all.
 */
public record PoolFading(ChannelModel ofDevices, LargeScaleGains gains) implements ChannelModel {
  @Override
  public boolean complex() {
    return ofDevices.complex();
  }

  @Override
  public boolean variesOverPilot() {
    return ofDevices.variesOverPilot();
  }

  @Override
  public void draw(int preamble, long slot, Rng rng, Matrix coefficients) {
    int device = rng.nextInt(gains.overall().length);
    ofDevices.draw(device, slot, rng, coefficients);
    gains.scale(device, 1, coefficients);
  }

  @Override
  public String toString() {
    return ofDevices + " " + Floats.sha256(gains.atPoints());
  }
}
