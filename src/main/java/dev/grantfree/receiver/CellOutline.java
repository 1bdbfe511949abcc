package dev.grantfree.receiver;

import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.kernel.KernelKind;

/**
 * As much of a cell as decides which configurations suit it, known before its pilots are drawn.
 *
 * @param kernel never {@code AUTO}
 */
public record CellOutline(Dimensions dimensions, KernelKind kernel, Conditions believed) {

  /** The mean number of senders in a slot, and at least one. */
  public double senders() {
    return Math.max(1, believed.activity() * dimensions.devices());
  }

  /** Room for a multiple of the mean senders, and for a few more where senders are few. */
  public int shortlistLength(double multiple) {
    double room = multiple * Math.max(senders(), 2 + 0.8 * senders());
    return (int) Math.min(dimensions.columns(), Math.round(room / 4) * 4);
  }

  /** See {@link Dimensions#sweepCost}. */
  public double sweepCost() {
    return dimensions.sweepCost(kernel == KernelKind.FFT);
  }
}
