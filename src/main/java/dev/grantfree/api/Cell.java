package dev.grantfree.api;

import java.util.Map;

/**
 * What a {@link Detector} may know in advance about Y = A X + W. It is given to detectors, and not
 * implemented by them, so methods may be added.
 */
public interface Cell {
  /**
   * A, which is m × n with entries of unit mean power. X and W are complex if it is. With a {@link
   * #maxDelay} D it has m + D rows, and D + 1 columns for each device: its pilot at each delay from
   * 0 on, padded with zeros.
   */
  Matrix pilots();

  /** The columns of Y: the antennas of all access points, one point after another. */
  int antennas();

  /** Each has as many antennas as the others. */
  default int accessPoints() {
    return 1;
  }

  /** A sender is late by 0 to this many symbols, and so uses one of its columns. */
  default int maxDelay() {
    return 0;
  }

  /** The chance that a device sends in a slot, as the receiver believes it to be. */
  double activity();

  /**
   * The variance of X's entries for this column of A when it is in use, path loss included, over
   * all antennas. Without delays a column is a device.
   */
  double signalPower(int column);

  /** The same at one access point. */
  default double signalPower(int column, int accessPoint) {
    return signalPower(column);
  }

  /** The variance of an entry of W. */
  double noiseVariance();

  /** {@code receiver.layers}, or what {@code auto} has made of it, for a detector that iterates. */
  int iterations();

  /** {@code receiver.options}. A value is a Number, String, Boolean, List or Map. */
  default Map<String, Object> options() {
    return Map.of();
  }
}
