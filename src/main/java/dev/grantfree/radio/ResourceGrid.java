package dev.grantfree.radio;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Where the pilot and the payload lie in time and frequency. They fill the subcarriers of one OFDM
 * symbol after another; with one subcarrier, they are simply one symbol after another.
 *
 * <p>A channel that varies is drawn at <em>positions</em>: each of the received pilot's rows, and
 * then a few samples of the payload.
 *
 * @param payloadSamples the numbers of those samples' resource elements, counted from the pilot's
 *     first
 */
public record ResourceGrid(
    int rows,
    int subcarriers,
    double spacingHz,
    double symbolSeconds,
    double slotSeconds,
    List<Integer> payloadSamples) {
  // 5G has 14 symbols, with their cyclic prefixes, in the time of 15 without.
  private static final double SYMBOL_WITH_PREFIX = 15.0 / 14;

  private static final int MOST_PAYLOAD_SAMPLES = 16;
  private static final double GOLDEN_RATIO = 1.618033988749895;

  /** For a channel that is the same at every position. */
  public static ResourceGrid plain(int rows) {
    return new ResourceGrid(rows, 1, 1, 0, 0, List.of());
  }

  /** Symbols that would not fit in the slot are shortened until they do. */
  public static ResourceGrid of(
      int rows, int subcarriers, double spacingHz, double slotSeconds, Optional<DataFormat> data) {
    int symbols = data.map(DataFormat::symbols).orElse(0);
    int chips = data.map(DataFormat::spreading).orElse(1);
    int count = Math.min(MOST_PAYLOAD_SAMPLES, symbols);
    // Each sample lies elsewhere in its part of the payload, or all could fall on one subcarrier.
    List<Integer> samples =
        IntStream.range(0, count)
            .mapToObj(
                part ->
                    rows
                        + (int)
                            ((part + (0.5 + part * GOLDEN_RATIO) % 1) * symbols * chips / count))
            .toList();
    double used = Math.ceil((rows + (double) symbols * chips) / subcarriers);
    return new ResourceGrid(
        rows,
        subcarriers,
        spacingHz,
        Math.min(SYMBOL_WITH_PREFIX / spacingHz, slotSeconds / used),
        slotSeconds,
        samples);
  }

  public boolean fitsInSlot() {
    return symbolSeconds * spacingHz > 0.999 * SYMBOL_WITH_PREFIX;
  }

  public int positions() {
    return rows + payloadSamples.size();
  }

  public int subcarrier(int position) {
    return element(position) % subcarriers;
  }

  /** The position's OFDM symbol, counted from 0. */
  public int symbol(int position) {
    return element(position) / subcarriers;
  }

  /** The time of the middle of a sender's pilot, in OFDM symbols, given its column. */
  public double middle(ColumnLayout layout, int column) {
    return (layout.delayOf(column) + (rows - layout.delays()) / 2.0 - (subcarriers - 1) / 2.0)
        / subcarriers;
  }

  private int element(int position) {
    return position < rows ? position : payloadSamples.get(position - rows);
  }
}
