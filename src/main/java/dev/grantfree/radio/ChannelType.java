package dev.grantfree.radio;

import dev.grantfree.core.Registry;
import dev.grantfree.io.config.Section;
import java.util.Set;
import java.util.function.Function;

/**
 * A value of {@code cell.channel}. Both functions read the {@code cell} block.
 *
 * @param settings the keys or blocks that it reads, of those that not every channel does
 */
public record ChannelType(
    String name,
    Set<String> settings,
    Function<Section, ChannelModel> fading,
    Function<Section, Deployment> deployment) {
  private static final Set<String> STATED_NOISE = Set.of("cell.noise-variance", "cell.snr-db");

  public static final Registry<ChannelType> ALL =
      Registry.of(
          ChannelType::name,
          withEqualGains("gaussian", new GaussianFading(false)),
          withEqualGains("rayleigh", new GaussianFading(true)),
          new ChannelType(
              "path-loss", PathLoss.SETTINGS, cell -> new GaussianFading(true), PathLoss::read),
          new ChannelType(
              "cell-free", CellFree.SETTINGS, cell -> new GaussianFading(true), CellFree::read));

  /** A kind of fading with no path loss, and with the noise that the scenario states. */
  public static ChannelType withEqualGains(String name, ChannelModel fading) {
    return new ChannelType(name, STATED_NOISE, cell -> fading, cell -> Deployment.EQUAL_GAINS);
  }

  /** A user's script or file, which gives both the fading and the gains. */
  public static <T extends ChannelModel & Deployment> ChannelType own(String name, T channel) {
    return new ChannelType(name, STATED_NOISE, cell -> channel, cell -> channel);
  }
}
