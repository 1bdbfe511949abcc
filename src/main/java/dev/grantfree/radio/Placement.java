package dev.grantfree.radio;

/**
 * Where a cell's devices and access points stand, in metres from its middle, and how strongly each
 * device arrives, in the units that {@link LinkBudget} states.
 *
 * @param distances of each device from its nearest access point, from {@code nearest} up to {@code
 *     farthest}
 * @param reach the radius of a round cell, or half the side of a {@code square} one
 */
public record Placement(
    Spots devices,
    Spots accessPoints,
    LargeScaleGains gains,
    float[] distances,
    double nearest,
    double farthest,
    double reach,
    boolean square) {
  /** Places on the ground. */
  public record Spots(float[] x, float[] y) {
    Spots(int count) {
      this(new float[count], new float[count]);
    }
  }
}
