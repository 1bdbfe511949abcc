package dev.grantfree.radio;

import java.util.Set;

/** Gaussian fading with no path loss: the paper's real model, or Rayleigh fading. */
record EqualGains(boolean complex) implements ChannelModel {
  private static final Set<String> SETTINGS = Set.of("cell.noise-variance", "cell.snr-db");

  static final ChannelType GAUSSIAN =
      new ChannelType("gaussian", SETTINGS, cell -> new EqualGains(false));
  static final ChannelType RAYLEIGH =
      new ChannelType("rayleigh", SETTINGS, cell -> new EqualGains(true));
}
