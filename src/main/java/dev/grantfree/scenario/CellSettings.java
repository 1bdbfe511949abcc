package dev.grantfree.scenario;

import com.typesafe.config.Config;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.io.config.Section;
import dev.grantfree.radio.PathLoss;
import dev.grantfree.radio.PilotKind;
import dev.grantfree.radio.Placement;
import dev.grantfree.radio.Uplink;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The {@code cell} block.
 *
 * @param pilotMatrix the content of {@code pilot-file}, scaled to unit mean power
 * @param noiseVariance with path loss, the one that follows from the link budget
 */
public record CellSettings(
    int devices,
    int pilotLength,
    int antennas,
    Channel channel,
    PilotKind pilots,
    Optional<Matrix> pilotMatrix,
    double signalPower,
    double noiseVariance,
    PathLoss pathLoss) {

  public boolean complex() {
    return channel != Channel.GAUSSIAN;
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
    return channel == Channel.PATH_LOSS
        ? Optional.of(pathLoss.place(devices, Rng.of(seed, "placement")))
        : Optional.empty();
  }

  static CellSettings read(Section cell, Config given) {
    Channel channel = cell.choice("channel", Channel.class);
    PilotKind pilots = cell.choice("pilots", PilotKind.class);
    if (channel == Channel.GAUSSIAN && pilots != PilotKind.GAUSSIAN) {
      throw cell.problem("pilots", "is complex, so it needs cell.channel = rayleigh or path-loss");
    }
    PathLoss pathLoss = pathLoss(cell.section("path-loss"));
    double noiseVariance = cell.number("noise-variance", 0, ScheduledChange.MAX_POWER);
    Optional<Matrix> matrix =
        cell.optional("pilot-file", key -> PilotFile.read(cell, channel, given));
    return new CellSettings(
        matrix.map(Matrix::columns).orElse(cell.integer("devices", 1, 10_000_000)),
        matrix.map(Matrix::rows).orElse(cell.integer("pilot-length", 1, 100_000)),
        cell.integer("antennas", 1, 1024),
        channel,
        pilots,
        matrix,
        cell.number("signal-power", ScheduledChange.MIN_POWER, ScheduledChange.MAX_POWER),
        channel == Channel.PATH_LOSS ? pathLoss.noiseVariance() : noiseVariance,
        pathLoss);
  }

  private static PathLoss pathLoss(Section block) {
    double innerRadius = block.number("inner-radius-m", 1, 1e7);
    double targetSnr = block.number("target-snr-db", -60, 100);
    return new PathLoss(
        innerRadius,
        block.number("outer-radius-m", innerRadius, 1e7),
        block.number("loss-at-1km-db", 0, 250),
        block.number("loss-per-decade-db", 0, 60),
        block.number("shadowing-db", 0, 20),
        block.number("transmit-power-dbm", -60, 80),
        block.number("noise-density-dbm-hz", -200, -100),
        block.number("bandwidth-mhz", 1e-4, 1e4) * 1e6,
        block.flag("power-control") ? OptionalDouble.of(targetSnr) : OptionalDouble.empty());
  }
}
