package dev.grantfree.scenario;

import com.typesafe.config.Config;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.io.config.Section;
import dev.grantfree.radio.ChannelModel;
import dev.grantfree.radio.ChannelType;
import dev.grantfree.radio.PilotKind;
import dev.grantfree.radio.Placement;
import dev.grantfree.radio.Uplink;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The {@code cell} block.
 *
 * @param pilotMatrix the content of {@code pilot-file}, scaled to unit mean power
 * @param noiseVariance as stated, or as follows from {@code snr-db} or from a link budget
 */
public record CellSettings(
    int devices,
    int pilotLength,
    int antennas,
    ChannelType channelType,
    ChannelModel channel,
    PilotKind pilots,
    Optional<Matrix> pilotMatrix,
    double signalPower,
    double noiseVariance) {

  public boolean complex() {
    return channel.complex();
  }

  /** The pilots and gains that a seed gives; all cells of a run share them. Costs m × n draws. */
  public Uplink uplink(long seed) {
    Matrix matrix =
        pilotMatrix.orElseGet(
            () -> pilots.draw(pilotLength, devices, complex(), Rng.of(seed, "pilots")));
    return placement(seed)
        .map(placement -> new Uplink(matrix, antennas, placement.gains()))
        .orElseGet(() -> Uplink.of(matrix, antennas));
  }

  /** Where the devices of {@link #uplink} stand; empty unless the channel has path loss. */
  public Optional<Placement> placement(long seed) {
    return channel.place(devices, Rng.of(seed, "placement"));
  }

  static CellSettings read(Section cell, Config given) {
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
    return new CellSettings(
        matrix.map(Matrix::columns).orElse(cell.integer("devices", 1, 10_000_000)),
        matrix.map(Matrix::rows).orElse(cell.integer("pilot-length", 1, 100_000)),
        cell.integer("antennas", 1, 1024),
        type,
        channel,
        pilots,
        matrix,
        signalPower,
        channel.noiseVariance(statedNoise(cell, signalPower)));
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
