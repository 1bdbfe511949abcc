package dev.grantfree.api;

import java.util.Map;

/**
 * What a {@link Detector} may know in advance about Y = A X + W. It is given to detectors, and not
 * implemented by them, so methods may be added.
 */
public interface Cell {
  /** A, which is m × n with entries of unit mean power. X and W are complex if it is. */
  Matrix pilots();

  int antennas();

  /** The chance that a device sends in a slot, as the receiver believes it to be. */
  double activity();

  /** The variance of this device's entries of X when it sends, path loss included. */
  double signalPower(int device);

  /** The variance of an entry of W. */
  double noiseVariance();

  /** {@code receiver.layers}, or what {@code auto} has made of it, for a detector that iterates. */
  int iterations();

  /** {@code receiver.options}. A value is a Number, String, Boolean, List or Map. */
  default Map<String, Object> options() {
    return Map.of();
  }
}
