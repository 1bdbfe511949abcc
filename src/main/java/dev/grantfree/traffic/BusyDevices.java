package dev.grantfree.traffic;

/** So many of a cell's devices, spread evenly over its numbers, make this share of the packets. */
public record BusyDevices(int count, int devices, double packetShare) {
  /** A busy device's activity over the mean of all. */
  public double busyFactor() {
    return packetShare * devices / count;
  }

  public double quietFactor() {
    return (1 - packetShare) * devices / (devices - count);
  }

  boolean includes(int device) {
    return (long) device * count % devices < count;
  }
}
