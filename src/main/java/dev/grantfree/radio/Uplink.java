package dev.grantfree.radio;

import dev.grantfree.core.Dictionary;

/**
 * A cell's radio link Y = A X + W, from which {@link SlotGenerator} draws slots. It is either the
 * true one or what a receiver believes.
 *
 * <p>A sender uses one of its columns of A. That row of X is its fading, times the root of the
 * signal power and of its gain at the antenna's access point. All other rows are zero.
 */
public interface Uplink {

  /** A, whose pilot symbols have unit mean power. */
  Dictionary pilots();

  Dimensions dimensions();

  LargeScaleGains gains();

  Propagation propagation();

  /** Of the fading that lasts from slot to slot. */
  default long fadingSeed() {
    return 0;
  }

  /** Each device's activity divided by the mean activity; empty if all are equally active. */
  default float[] relativeActivity() {
    return new float[0];
  }
}
