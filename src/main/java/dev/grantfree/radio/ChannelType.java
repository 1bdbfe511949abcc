package dev.grantfree.radio;

import dev.grantfree.core.Registry;
import dev.grantfree.io.config.Section;
import java.util.Set;
import java.util.function.Function;

/**
 * A value of {@code cell.channel}.
 *
 * @param settings the keys or blocks that it reads, of those that not every channel does
 * @param read makes the model from the {@code cell} block
 */
public record ChannelType(String name, Set<String> settings, Function<Section, ChannelModel> read) {
  public static final Registry<ChannelType> ALL =
      Registry.of(
          ChannelType::name,
          EqualGains.GAUSSIAN,
          EqualGains.RAYLEIGH,
          PathLoss.TYPE,
          CellFree.TYPE);
}
