package dev.grantfree.radio;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;

/**
 * All that a new channel needs. Here a sender is mostly blocked, and otherwise has a fixed power.
 */
record OnOffFading() implements ChannelModel {

  static final double UNBLOCKED = 0.25;
  static final ChannelType TYPE = ChannelType.withEqualGains("on-off", new OnOffFading());

  @Override
  public boolean complex() {
    return true;
  }

  @Override
  public void draw(int device, long slot, Rng rng, Matrix coefficients) {
    double amplitude = rng.nextDouble() < UNBLOCKED ? Math.sqrt(1 / UNBLOCKED) : 0;
    for (int antenna = 0; antenna < coefficients.columns(); antenna++) {
      double phase = 2 * Math.PI * rng.nextDouble();
      coefficients.set(0, antenna, amplitude * Math.cos(phase), amplitude * Math.sin(phase));
    }
  }
}
