package dev.grantfree.scenario;

import com.typesafe.config.Config;
import dev.grantfree.core.Dictionary;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.Names;
import dev.grantfree.core.Rng;
import dev.grantfree.io.config.Section;
import dev.grantfree.radio.ChannelModel;
import dev.grantfree.radio.ChannelType;
import dev.grantfree.radio.ColumnLayout;
import dev.grantfree.radio.Impairments;
import dev.grantfree.radio.Placement;
import dev.grantfree.radio.Uplink;
import dev.grantfree.radio.pilots.DelayedPilots;
import dev.grantfree.radio.pilots.PilotKind;
import dev.grantfree.receiver.kernel.Kernel;
import dev.grantfree.receiver.kernel.KernelKind;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The {@code cell} block.
 *
 * @param pilotLength the pilot's own symbols, without the room for delays
 * @param antennas of all access points together
 * @param channel with its impairments
 * @param pilotMatrix the content of {@code pilot-file}, scaled to unit mean power
 * @param noiseVariance as stated, or as follows from {@code snr-db} or from a link budget
 */
public record CellSettings(
    int devices,
    int pilotLength,
    int antennas,
    int maxDelay,
    ChannelType channelType,
    ChannelModel channel,
    Impairments impairments,
    PilotKind pilots,
    Optional<Matrix> pilotMatrix,
    double signalPower,
    double noiseVariance) {

  private static final int MOST_ANTENNAS = 16_384;
  private static final int MOST_COLUMNS = 10_000_000;

  public ColumnLayout layout() {
    return new ColumnLayout(devices, maxDelay + 1);
  }

  /** Of A and Y. */
  public int rows() {
    return pilotLength + maxDelay;
  }

  /** Whether an FFT can apply the pilots. */
  public boolean structured() {
    return pilotMatrix.isEmpty() && pilots.structured();
  }

  public boolean complex() {
    return channel.complex();
  }

  /** The pilots and gains that a seed gives; all cells of a run share them. Costs m × n draws. */
  public Uplink uplink(long seed) {
    Dictionary own =
        pilotMatrix.isPresent()
            ? pilotMatrix.get()
            : pilots.draw(pilotLength, devices, maxDelay, complex(), Rng.of(seed, "pilots"));
    Dictionary all = DelayedPilots.of(own, layout());
    return placement(seed)
        .map(placement -> Uplink.of(all, antennas, placement.coverage()))
        .orElseGet(() -> Uplink.of(all, antennas, devices));
  }

  /** Where the devices of {@link #uplink} stand; empty unless the channel has path loss. */
  public Optional<Placement> placement(long seed) {
    return channel.place(devices, Rng.of(seed, "placement"));
  }

  /** The heap for each point's gains and, unless all serve every device, for its own kernel. */
  long accessPointBytes() {
    int points = channel.accessPoints();
    long gains = points == 1 ? 0 : (long) points * devices * Float.BYTES;
    int serving = servingPoints();
    if (serving == points) {
      return gains;
    }
    return gains
        + serving * Kernel.bytesNeeded(KernelKind.DIRECT, layout().columns(), rows(), complex());
  }

  /** How many access points listen for each device. */
  private int servingPoints() {
    // Any device's placement shows it, so one is enough.
    return channel
        .place(1, Rng.of(0, "placement"))
        .map(placement -> placement.coverage().serving())
        .orElse(1);
  }

  static CellSettings read(Section cell, Config given, long seed) {
    // A mistake is refused also in the block of a channel that is not in use.
    for (ChannelType any : ChannelType.ALL.all()) {
      var unused = any.read().apply(cell);
    }
    ChannelType type = cell.choice("channel", ChannelType.ALL);
    ChannelModel channel = type.read().apply(cell);
    PilotKind pilots = cell.choice("pilots", PilotKind.class);
    if (!channel.complex() && pilots != PilotKind.GAUSSIAN) {
      throw cell.problem("pilots", "is complex, so it needs cell.channel = rayleigh or path-loss");
    }
    Optional<Matrix> matrix =
        cell.optional("pilot-file", key -> PilotFile.read(cell, channel.complex(), given));
    double signalPower =
        cell.number("signal-power", ScheduledChange.MIN_POWER, ScheduledChange.MAX_POWER);
    Impairments impairments =
        Impairments.read(cell.section("impairments"), channel.complex(), seed);
    CellSettings settings =
        new CellSettings(
            matrix.map(Matrix::columns).orElse(cell.integer("devices", 1, MOST_COLUMNS)),
            matrix.map(Matrix::rows).orElse(cell.integer("pilot-length", 1, 100_000)),
            cell.integer("antennas", 1, 1024) * channel.accessPoints(),
            cell.integer("max-delay", 0, 1000),
            type,
            impairments.applyTo(channel),
            impairments,
            pilots,
            matrix,
            signalPower,
            channel.noiseVariance(statedNoise(cell, signalPower)));
    settings.checkSizes(cell);
    return settings;
  }

  private void checkSizes(Section cell) {
    if (antennas > MOST_ANTENNAS) {
      throw cell.problem(
          "access-points", "times cell.antennas is over " + MOST_ANTENNAS + ", the limit");
    }
    if (devices * (maxDelay + 1L) > MOST_COLUMNS) {
      throw cell.problem(
          "max-delay", "gives the devices more than " + MOST_COLUMNS + " columns, the limit");
    }
    long sequences = pilots.sequences(pilotLength, maxDelay);
    if (structured() && devices > sequences) {
      throw cell.problem(
          "pilots",
          String.format(
              Locale.ROOT,
              "is %s, which has %d sequences of %d symbols%s, for %d devices; lengthen the pilots, or have fewer devices",
              Names.of(pilots),
              sequences,
              pilotLength,
              maxDelay > 0 ? " that no delay turns into each other" : "",
              devices));
    }
  }

  private static double statedNoise(Section cell, double signalPower) {
    double variance = cell.number("noise-variance", 0, ScheduledChange.MAX_POWER);
    OptionalDouble snrDb = cell.optionalNumber("snr-db", -100, 200);
    if (snrDb.isEmpty()) {
      return variance;
    }
    double noise = signalPower / Math.pow(10, snrDb.getAsDouble() / 10);
    if (noise > ScheduledChange.MAX_POWER) {
      throw cell.problem("snr-db", "needs a noise variance over 1e12; lower cell.signal-power");
    }
    return noise;
  }
}
