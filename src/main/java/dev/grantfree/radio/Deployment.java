package dev.grantfree.radio;

import dev.grantfree.core.Rng;
import java.util.Optional;

/** Where devices and access points stand, which decides the large-scale gains and the noise. */
public interface Deployment {

  /** One base station, at which all devices arrive equally strong. */
  Deployment EQUAL_GAINS = (devices, rng) -> Optional.empty();

  /** Draws the devices' positions and gains; empty if all gains are 1. */
  Optional<Placement> place(int devices, Rng rng);

  /** Each device's mean power, from the same draw as {@link #place}. */
  default LargeScaleGains gains(int devices, Rng rng) {
    return place(devices, rng)
        .map(Placement::gains)
        .orElseGet(() -> LargeScaleGains.equal(devices, 1));
  }

  /** The mean powers at which the devices of all neighbouring cells arrive, if each has so many. */
  default float[] neighbourGains(int devices, Rng rng) {
    return new float[0];
  }

  default int accessPoints() {
    return 1;
  }

  /** How many access points listen for each device. */
  default int servingPoints() {
    return 1;
  }

  /** The noise variance, given the one that the scenario states. */
  default double noiseVariance(double stated) {
    return stated;
  }
}
