package dev.grantfree.radio;

import dev.grantfree.core.Rng;
import dev.grantfree.io.config.Section;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The {@code cell.impairments} block: what the channel does that no receiver is told.
 *
 * @param directShare of a sender's power, which arrives on a line of sight: K/(K + 1)
 * @param correlation of the scattered part, between neighbouring antennas
 * @param frequencyOffset the largest, in turns of phase a symbol
 * @param seed of each device's directions and offset
 */
public record Impairments(
    double directShare, double correlation, double frequencyOffset, Optional<Adc> adc, long seed) {
  public static final Impairments NONE = new Impairments(0, 0, 0, Optional.empty(), 0);

  public static Impairments read(Section block, boolean complex, long seed) {
    OptionalDouble ricianDb = block.optionalNumber("rician-k-db", -60, 60);
    Impairments impairments =
        new Impairments(
            1 / (1 + Math.pow(10, -ricianDb.orElse(Double.NEGATIVE_INFINITY) / 10)),
            block.number("antenna-correlation", 0, 1),
            block.number("frequency-offset", 0, 0.5),
            block.optional("adc-bits", key -> Adc.of(block.integer(key, 1, Adc.MOST_BITS))),
            seed);
    if (!complex && (impairments.shapesFading() || impairments.frequencyOffset > 0)) {
      String key =
          ricianDb.isPresent()
              ? "rician-k-db"
              : impairments.correlation > 0 ? "antenna-correlation" : "frequency-offset";
      throw block.problem(key, "needs a complex channel, such as cell.channel = rayleigh");
    }
    return impairments;
  }

  /** {@code ideal} itself if there are none. */
  public ChannelModel applyTo(ChannelModel ideal) {
    return shapesFading() || frequencyOffset > 0 || adc.isPresent()
        ? new ImpairedChannel(ideal, this)
        : ideal;
  }

  /** By how much a device's phase turns from one symbol to the next, in radians. */
  public double phaseStep(int device) {
    return frequencyOffset == 0
        ? 0
        : 2
            * Math.PI
            * frequencyOffset
            * (2 * Rng.of(seed, "frequency offset", device).nextDouble() - 1);
  }

  boolean shapesFading() {
    return directShare > 0 || correlation > 0;
  }
}
