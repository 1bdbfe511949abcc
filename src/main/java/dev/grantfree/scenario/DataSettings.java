package dev.grantfree.scenario;

import dev.grantfree.io.config.Section;
import dev.grantfree.radio.DataFormat;
import java.util.Optional;

/** Reads the {@code data} block. */
final class DataSettings {
  /** Antennas times chips; the combiner solves a system of up to this size in each slot. */
  private static final int MOST_DIMENSIONS = 4096;

  private DataSettings() {}

  /** Empty without a data phase. */
  static Optional<DataFormat> read(Section data, int antennas, long seed) {
    DataFormat format =
        new DataFormat(
            data.integer("symbols", 0, 100_000),
            data.integer("payload-bits", 1, 200_000),
            data.integer("spreading", 1, MOST_DIMENSIONS),
            data.choice("decoding", DataFormat.Decoding.class),
            data.choice("combining", DataFormat.Combining.class),
            seed);
    if (format.symbols() == 0) {
      return Optional.empty();
    }
    if (format.spreading() * antennas > MOST_DIMENSIONS) {
      throw data.problem(
          "spreading", "times cell.antennas is over " + MOST_DIMENSIONS + ", the limit");
    }
    if (format.decoding() == DataFormat.Decoding.UNCODED
        && format.payloadBits() > 2 * format.symbols()) {
      throw data.problem(
          "symbols",
          "must be at least "
              + (format.payloadBits() + 1) / 2
              + ", to carry data.payload-bits uncoded at two bits each");
    }
    return Optional.of(format);
  }
}
