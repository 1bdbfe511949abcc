package dev.grantfree.receiver;

import dev.grantfree.radio.Adc;
import dev.grantfree.radio.ChannelModes;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.radio.LargeScaleGains;
import dev.grantfree.radio.Propagation;
import java.util.Arrays;
import java.util.stream.IntStream;

/** All that a receiver has to take for noise in an entry of Y. */
public record EffectiveNoise(
    Conditions conditions, Propagation propagation, ChannelModes modes, double load) {
  // Modes that would take less than this share of the noise out are not worth their work.
  private static final double WORTHWHILE_SHARE = 0.1;

  public static EffectiveNoise of(
      Dimensions dimensions,
      Conditions conditions,
      Propagation propagation,
      LargeScaleGains gains) {
    // A very strong device is missing from most slots, so it counts only as the usual strongest
    // sender.
    float[] rising = gains.overall().clone();
    Arrays.sort(rising);
    float usual =
        rising[
            (int) Math.max(rising.length / 2.0, rising.length - 1 - 0.5 / conditions.activity())];
    double sum =
        IntStream.range(0, rising.length).mapToDouble(i -> Math.min(rising[i], usual)).sum();
    return new EffectiveNoise(
        conditions,
        propagation,
        ChannelModes.of(propagation, dimensions),
        conditions.activity() * conditions.signalPower() * sum);
  }

  /**
   * The noise, the interference and a converter's distortion. By Bussgang's theorem that distortion
   * is noise in proportion to the power received, once the converter's gain is undone.
   */
  public double withAllModes() {
    double added = conditions.noiseVariance() + propagation.interference().power(conditions);
    return added
        + propagation.impairments().adc().map(Adc::noiseShare).orElse(0.0) * (added + load);
  }

  /** The same, plus what the senders' first {@code rank} modes leave out. */
  public double withModes(int rank) {
    return withAllModes() + modes.leftOut(rank) * load;
  }

  /** The rank beyond which little is gained, even in a slot with one sender. */
  public int usefulRank() {
    double sender = Math.max(load, conditions.signalPower());
    int rank = 1;
    while (rank < modes.count()
        && modes.leftOut(rank) * sender > WORTHWHILE_SHARE * withAllModes()) {
      rank++;
    }
    return rank;
  }
}
