package dev.grantfree.receiver;

import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.radio.LargeScaleGains;
import dev.grantfree.radio.Propagation;
import dev.grantfree.receiver.kernel.KernelKind;
import java.util.function.Supplier;

/**
 * As much of a cell as decides which configurations suit it, known before its pilots are drawn.
 *
 * @param kernel never {@code AUTO}
 * @param usefulRank the most columns that a device's varying channel is worth; {@link #IDEAL} if Y
 *     = A X + W is believed to hold as it stands
 */
public record CellOutline(
    Dimensions dimensions, KernelKind kernel, Conditions believed, int usefulRank) {
  public static final int IDEAL = 0;

  // With more columns in use for each row of A, further ones cost much and tell nothing.
  private static final int MOST_COLUMNS_A_ROW = 3;

  public static CellOutline of(
      Dimensions dimensions,
      KernelKind kernel,
      Conditions believed,
      Propagation propagation,
      Supplier<LargeScaleGains> gains) {
    if (propagation.isIdeal()) {
      return new CellOutline(dimensions, kernel, believed, IDEAL);
    }
    double senders = Math.max(1, believed.activity() * dimensions.devices());
    int room = (int) Math.max(2, MOST_COLUMNS_A_ROW * dimensions.pilotLength() / senders);
    return new CellOutline(
        dimensions,
        kernel,
        believed,
        Math.min(
            room, EffectiveNoise.of(dimensions, believed, propagation, gains.get()).usefulRank()));
  }

  /** The mean number of senders in a slot, and at least one. */
  public double senders() {
    return Math.max(1, believed.activity() * dimensions.devices());
  }

  /** A sender's mean SNR for each symbol and antenna; not in dB. */
  public double snr() {
    return believed.signalPower() / believed.noiseVariance();
  }

  /**
   * Whether even a channel's faint modes stand far above the noise, which iterations resolve
   * slowly.
   */
  public boolean variesAtExtremeSnr() {
    return usefulRank > 1 && snr() > 1e5;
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
