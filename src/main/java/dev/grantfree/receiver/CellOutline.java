package dev.grantfree.receiver;

import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.kernel.Kernel;
import dev.grantfree.receiver.kernel.KernelKind;

/**
 * As much of a cell as decides which configurations suit it, known before its pilots are drawn.
 *
 * @param kernel never {@code AUTO}
 */
public record CellOutline(
    int devices, int pilotLength, int antennas, boolean complex, KernelKind kernel) {
  public static CellOutline of(Kernel kernel) {
    Uplink uplink = kernel.uplink();
    return new CellOutline(
        uplink.devices(), uplink.pilotLength(), uplink.antennas(), uplink.complex(), kernel.kind());
  }

  /** The real multiply-adds of one dense product with the pilot matrix. */
  public double sweepWork() {
    return (double) devices * pilotLength * antennas * (complex ? 4 : 1);
  }
}
