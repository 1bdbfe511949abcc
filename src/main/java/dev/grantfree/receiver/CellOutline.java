package dev.grantfree.receiver;

import dev.grantfree.radio.ColumnLayout;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.kernel.Kernel;
import dev.grantfree.receiver.kernel.KernelKind;

/**
 * As much of a cell as decides which configurations suit it, known before its pilots are drawn. The
 * sizes are those of {@link Uplink}.
 *
 * @param kernel never {@code AUTO}
 */
public record CellOutline(
    ColumnLayout layout,
    int pilotLength,
    int antennas,
    int points,
    boolean complex,
    KernelKind kernel,
    Conditions believed) {

  public static CellOutline of(Kernel kernel, Conditions believed) {
    Uplink uplink = kernel.uplink();
    return new CellOutline(
        uplink.layout(),
        uplink.pilotLength(),
        uplink.antennas(),
        uplink.points(),
        uplink.complex(),
        kernel.kind(),
        believed);
  }

  public int columns() {
    return layout.columns();
  }

  /** In an everyday slot; at least one. */
  public double senders() {
    return Math.max(1, believed.activity() * layout.devices());
  }

  /** Room for so many times the everyday senders, and for a few more where those are few. */
  public int shortlistLength(double multiple) {
    double room = multiple * Math.max(senders(), 2 + 0.8 * senders());
    return (int) Math.min(columns(), Math.round(room / 4) * 4);
  }

  public int planes() {
    return antennas * (complex ? 2 : 1);
  }

  /** See {@link Uplink#sweepCost()}. */
  public double sweepCost() {
    return Uplink.sweepCost(pilotLength, columns(), antennas, complex, kernel == KernelKind.FFT);
  }
}
