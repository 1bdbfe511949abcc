package dev.grantfree.receiver;

import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.kernel.Kernel;
import dev.grantfree.receiver.kernel.KernelKind;

/**
 * As much of a cell as decides which configurations suit it, known before its pilots are drawn.
 *
 * @param kernel never {@code AUTO}
 */
public record CellOutline(
    int devices,
    int pilotLength,
    int antennas,
    boolean complex,
    KernelKind kernel,
    Conditions believed) {
  public static CellOutline of(Kernel kernel, Conditions believed) {
    Uplink uplink = kernel.uplink();
    return new CellOutline(
        uplink.devices(),
        uplink.pilotLength(),
        uplink.antennas(),
        uplink.complex(),
        kernel.kind(),
        believed);
  }

  /** In an everyday slot; at least one. */
  public double senders() {
    return Math.max(1, believed.activity() * devices);
  }

  /** Room for so many times the everyday senders, and for a few more where those are few. */
  public int shortlistLength(double multiple) {
    double room = multiple * Math.max(senders(), 2 + 0.8 * senders());
    return (int) Math.min(devices, Math.round(room / 4) * 4);
  }

  public int planes() {
    return antennas * (complex ? 2 : 1);
  }

  /** The real multiply-adds of one dense product with the pilot matrix. */
  public double sweepWork() {
    return (double) devices * pilotLength * antennas * (complex ? 4 : 1);
  }
}
