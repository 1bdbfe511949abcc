package dev.grantfree.scenario;

import com.typesafe.config.Config;
import dev.grantfree.core.Dictionary;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.Names;
import dev.grantfree.core.Rng;
import dev.grantfree.core.Text;
import dev.grantfree.io.config.Section;
import dev.grantfree.radio.ChannelModel;
import dev.grantfree.radio.ChannelType;
import dev.grantfree.radio.ColumnLayout;
import dev.grantfree.radio.DataFormat;
import dev.grantfree.radio.Deployment;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.radio.Impairments;
import dev.grantfree.radio.Interference;
import dev.grantfree.radio.LargeScaleGains;
import dev.grantfree.radio.MeasuredChannels;
import dev.grantfree.radio.MultipathFading;
import dev.grantfree.radio.Placement;
import dev.grantfree.radio.Propagation;
import dev.grantfree.radio.ResourceGrid;
import dev.grantfree.radio.pilots.DelayedPilots;
import dev.grantfree.radio.pilots.PilotKind;
import dev.grantfree.receiver.external.OwnSettings;
import dev.grantfree.receiver.external.Script;
import dev.grantfree.receiver.external.ScriptChannel;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.kernel.PilotOperators;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.IntFunction;

/**
 * The {@code cell} block.
 *
 * @param pilotLength the pilot's own symbols, without the room for delays
 * @param antennas of all access points together
 * @param pool the number of pilots that the devices pick from; empty if each has its own
 * @param pilotMatrix the content of {@code pilot-file}, scaled to unit mean power
 * @param pilotSeed what takes the place of the run's seed for pilots, positions and gains
 * @param noiseVariance as stated, or as follows from {@code snr-db} or from a link budget
 */
public record CellSettings(
    int devices,
    int pilotLength,
    int antennas,
    int maxDelay,
    ChannelType channelType,
    ChannelModel channel,
    ResourceGrid grid,
    Deployment deployment,
    Impairments impairments,
    PilotKind pilots,
    OptionalInt pool,
    Optional<Matrix> pilotMatrix,
    OptionalLong pilotSeed,
    double signalPower,
    double noiseVariance) {
  private static final int MOST_ANTENNAS = 16_384;
  private static final int MOST_COLUMNS = 10_000_000;

  /** With a pool, the receiver takes each of its pilots for a device. */
  public ColumnLayout layout() {
    return new ColumnLayout(pool.orElse(devices), maxDelay + 1, 1);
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

  /** The user's script, if that draws the channels. */
  public Optional<ScriptChannel> script() {
    return channel instanceof ScriptChannel own ? Optional.of(own) : Optional.empty();
  }

  public Dimensions dimensions() {
    return new Dimensions(layout(), rows(), antennas, deployment.accessPoints(), complex());
  }

  /** The matrix A that a seed gives; all cells of a run share it. It takes m × n draws. */
  public Dictionary drawPilots(long seed) {
    Dictionary own =
        pilotMatrix.isPresent()
            ? pilotMatrix.get()
            : pilots.draw(
                pilotLength,
                layout().devices(),
                maxDelay,
                complex(),
                Rng.of(pilotSeed.orElse(seed), "pilots"));
    return DelayedPilots.of(own, layout());
  }

  /** Where the devices stand; empty unless the channel has path loss. */
  public Optional<Placement> placement(long seed) {
    return deployment.place(devices, Rng.of(pilotSeed.orElse(seed), "placement"));
  }

  /** Whether it has anything for {@link #pilotSeed} to fix. */
  public boolean dependsOnSeed() {
    return (pilotMatrix.isEmpty() && pilots != PilotKind.ZADOFF_CHU)
        || !deployment.equals(Deployment.EQUAL_GAINS)
        || impairments.directShare() + impairments.correlation() + impairments.frequencyOffset()
            > 0;
  }

  LargeScaleGains gains(long seed) {
    return deployment.gains(devices, Rng.of(pilotSeed.orElse(seed), "placement"));
  }

  /** As it truly is. */
  public Propagation propagation(long seed) {
    long own = pilotSeed.orElse(seed);
    return new Propagation(
        channel,
        grid,
        impairments,
        new Interference(
            deployment.neighbourGains(layout().devices(), Rng.of(own, "neighbours")), own));
  }

  /** The heap for each access point's gains and, unless all serve every device, for its pilots. */
  long accessPointBytes() {
    int points = deployment.accessPoints();
    int copies = deployment.servingPoints() == points ? 0 : deployment.servingPoints();
    return (points == 1 ? 0 : (long) points * devices * Float.BYTES)
        + copies
            * PilotOperators.bytesNeeded(KernelKind.DIRECT, layout().columns(), rows(), complex());
  }

  /** {@code data} reads the data phase's format, given the number of antennas. */
  static CellSettings read(
      Section root,
      Config given,
      long seed,
      OptionalInt pool,
      IntFunction<Optional<DataFormat>> data) {
    Section cell = root.section("cell");
    // A mistake is refused also in the block of a channel that is not in use.
    for (ChannelType any : ChannelType.ALL.all()) {
      var unused = List.of(any.fading().apply(cell), any.deployment().apply(cell));
    }
    Optional<Script> script =
        Optional.of(cell.text("channel"))
            .filter(Script::isNamedBy)
            .map(name -> new Script(Path.of(name)));
    // Empty for the user's own channel, which is complex and has one access point.
    Optional<ChannelType> builtIn =
        (script.isPresent()
                ? Optional.<ChannelType>empty()
                : Optional.of(
                    cell.alsoAllowing("a script ending in .py or .m")
                        .choice("channel", ChannelType.ALL)))
            .filter(type -> !cell.has(ChannelFile.KEY));
    boolean complex = builtIn.map(type -> type.fading().apply(cell).complex()).orElse(true);
    int points = builtIn.map(type -> type.deployment().apply(cell).accessPoints()).orElse(1);
    PilotKind pilots = cell.choice("pilots", PilotKind.class);
    if (!complex && pilots != PilotKind.GAUSSIAN) {
      throw cell.problem("pilots", "is complex, so it needs cell.channel = rayleigh or path-loss");
    }
    Optional<Matrix> matrix =
        cell.optional("pilot-file", key -> PilotFile.read(cell, complex, given, pool));
    double signalPower =
        cell.number("signal-power", ScheduledChange.MIN_POWER, ScheduledChange.MAX_POWER);
    OptionalLong pilotSeed =
        cell.has("pilot-seed")
            ? OptionalLong.of(cell.wholeNumber("pilot-seed", Long.MIN_VALUE, Long.MAX_VALUE))
            : OptionalLong.empty();
    long placementSeed = pilotSeed.orElse(seed);
    // A device's direction and frequency offset stay with it, as its position does.
    Impairments impairments = Impairments.read(cell.section("impairments"), complex, placementSeed);
    int pilotLength = matrix.map(Matrix::rows).orElse(cell.integer("pilot-length", 1, 100_000));
    int devices =
        matrix
            .filter(any -> pool.isEmpty())
            .map(Matrix::columns)
            .orElse(cell.integer("devices", 1, MOST_COLUMNS));
    Optional<MeasuredChannels.Table> table =
        cell.optional(ChannelFile.KEY, key -> ChannelFile.read(cell, given, devices));
    int antennas =
        table
            .map(file -> file.channels().length(2))
            .orElse(cell.integer("antennas", 1, 1024) * points);
    int maxDelay = cell.integer("max-delay", 0, 1000);
    ResourceGrid grid =
        ResourceGrid.of(
            pilotLength + maxDelay,
            table
                .map(file -> file.channels().length(1))
                .orElse(cell.integer("subcarriers", 1, 100_000)),
            1e3 * cell.number("subcarrier-spacing-khz", 1e-3, 1e5),
            root.duration("slot").toNanos() / 1e9,
            data.apply(antennas));
    ChannelType type =
        builtIn
            .or(
                () ->
                    table.map(
                        file ->
                            ChannelType.own(
                                "measured channels",
                                new MeasuredChannels(file, devices, grid, placementSeed))))
            .or(
                () ->
                    script.map(
                        own ->
                            ChannelType.own(
                                own.name(),
                                new ScriptChannel(
                                    own,
                                    scriptSettings(root, own),
                                    devices,
                                    antennas,
                                    grid,
                                    seed,
                                    placementSeed))))
            .orElseThrow();
    Deployment deployment = type.deployment().apply(cell);
    CellSettings settings =
        new CellSettings(
            devices,
            pilotLength,
            antennas,
            maxDelay,
            type,
            MultipathFading.read(cell, type.fading().apply(cell), grid),
            grid,
            deployment,
            impairments,
            pilots,
            pool,
            matrix,
            pilotSeed,
            signalPower,
            deployment.noiseVariance(statedNoise(cell, signalPower)));
    settings.checkSizes(cell);
    return settings;
  }

  /** A named interpreter belongs to the detector if that is a script in the other language. */
  private static OwnSettings scriptSettings(Section root, Script script) {
    OwnSettings shared = OwnSettings.read(root.section("receiver"));
    String algorithm = root.text("receiver.algorithm");
    boolean fits =
        !Script.isNamedBy(algorithm)
            || new Script(Path.of(algorithm)).isPython() == script.isPython();
    return new OwnSettings(
        root.section("cell.channel-options").values(),
        shared.interpreter().filter(any -> fits),
        shared.timeout(),
        OptionalDouble.empty());
  }

  private void checkSizes(Section cell) {
    if (antennas > MOST_ANTENNAS) {
      throw cell.problem(
          "access-points", "times cell.antennas is over " + MOST_ANTENNAS + ", the limit");
    }
    int owners = pool.orElse(devices);
    if (owners * (maxDelay + 1L) > MOST_COLUMNS) {
      throw cell.problem(
          "max-delay", "gives the devices more than " + MOST_COLUMNS + " columns, the limit");
    }
    long sequences = pilots.sequences(pilotLength, maxDelay);
    if (structured() && owners > sequences) {
      throw cell.problem(
          "pilots",
          Text.format(
              "is %s, which has %d sequences of %d symbols%s, for %d %6$s; lengthen the pilots, or have fewer %6$s",
              Names.of(pilots),
              sequences,
              pilotLength,
              maxDelay > 0 ? " that no delay turns into each other" : "",
              owners,
              pool.isEmpty() ? "devices" : "preambles"));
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
