package dev.grantfree.scenario;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.grantfree.core.BadInputException;
import dev.grantfree.core.Dictionary;
import dev.grantfree.core.Rng;
import dev.grantfree.io.config.Assignments;
import dev.grantfree.io.config.ConfigFile;
import dev.grantfree.io.config.Section;
import dev.grantfree.io.config.Spelling;
import dev.grantfree.io.matrix.MatrixSource;
import dev.grantfree.link.Detectors;
import dev.grantfree.link.ModelCache;
import dev.grantfree.link.ReceiverBuilder;
import dev.grantfree.link.TrueUplink;
import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.DataFormat;
import dev.grantfree.radio.SlotGenerator;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.CellOutline;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.external.Script;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.kernel.PilotOperators;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.TreeMap;

/**
 * All settings of a run. Each key is explained in this package's {@code reference.conf}.
 *
 * @param slots how many slots to run, or {@link #UNLIMITED}; empty to run until the trace ends
 * @param threads empty for {@code auto}
 * @param data empty without a data phase
 * @param given the settings that the user gave, with absolute paths and without the defaults
 */
public record Scenario(
    long seed,
    ClockKind clock,
    Duration slot,
    OptionalLong slots,
    int cells,
    OptionalInt threads,
    CellSettings cell,
    TrafficSettings traffic,
    AccessSettings access,
    Optional<DataFormat> data,
    ReceiverSettings receiver,
    TrainerSettings trainer,
    DashboardSettings dashboard,
    Expectations expect,
    Config given) {
  public static final long UNLIMITED = Long.MAX_VALUE;

  private static final int FORMAT = 1;
  private static final long DEFAULT_SLOTS = 30_000;

  /** The defaults, changed by overrides of the form {@code KEY=VALUE}. */
  public static Scenario of(String... overrides) {
    return load(Optional.empty(), List.of(overrides));
  }

  /** The defaults, changed by a file and then by overrides of the form {@code KEY=VALUE}. */
  public static Scenario load(Optional<Path> file, List<String> overrides) {
    Config fromFile = file.map(ConfigFile::read).orElseGet(ConfigFactory::empty);
    return from(Assignments.parse(overrides).withFallback(fromFile));
  }

  /** Reads HOCON text, such as {@link #render} gives. */
  public static Scenario parse(String text) {
    return from(ConfigFile.parse(text, "scenario text"));
  }

  /** The defaults, changed by {@code settings}. */
  public static Scenario from(Config settings) {
    Config given = FileSettings.absolute(ConfigFile.resolve(settings));
    Section root = Defaults.under(given);
    root.requireFormat(FORMAT);
    Defaults.refuseUnknown(given);
    long seed = root.wholeNumber("seed", Long.MIN_VALUE, Long.MAX_VALUE);
    CellSettings cell =
        CellSettings.read(
            root, given, seed, antennas -> DataSettings.read(root.section("data"), antennas, seed));
    TrafficSettings traffic = TrafficSettings.read(root.section("traffic"), cell.devices());

    return new Scenario(
        seed,
        root.choice("clock", ClockKind.class),
        root.duration("slot"),
        slots(root, traffic),
        root.integer("cells", 1, 1_000_000),
        root.integerOr("auto", "threads", 1, 1024),
        cell,
        traffic,
        AccessSettings.read(root.section("access"), root.duration("slot")),
        DataSettings.read(root.section("data"), cell.antennas(), seed),
        ReceiverSettings.read(root, cell),
        TrainerSettings.read(root.section("trainer")),
        DashboardSettings.read(root.section("dashboard")),
        Expectations.read(root.section("expect")),
        given);
  }

  /** This scenario with one setting changed; the value is spelt as after {@code --set KEY=}. */
  public Scenario with(String key, Object value) {
    return with(Assignments.parse(List.of(key + "=" + value)));
  }

  /** This scenario with several settings changed at once, so that only the outcome is checked. */
  public Scenario with(Config changes) {
    return from(changes.withFallback(given));
  }

  /** Whether the user gave {@code key}, as opposed to leaving it at its default. */
  public boolean isGiven(String key) {
    return given.hasPath(key);
  }

  /** The blocks that a detector may read, which tell nothing of the true cell. */
  public Section detectorSettings() {
    return ReceiverSettings.ofDetectors(Defaults.under(given));
  }

  /** An error about a setting, which names the file and line that it came from. */
  public BadInputException problem(String key, String complaint) {
    return Defaults.under(given).problem(key, complaint);
  }

  /** Refuses an unknown algorithm. Reading does not, as looking one up loads the user's classes. */
  public DetectorFactory algorithm() {
    String name = receiver.algorithm();
    List<String> names = Detectors.ALL.names();
    Optional<String> fault = receiver.script().flatMap(Script::fault);
    if (fault.isPresent()) {
      throw problem("receiver.algorithm", "is " + name + ", which " + fault.get());
    }
    return Detectors.find(name, receiver.own())
        .orElseThrow(
            () ->
                problem(
                    "receiver.algorithm",
                    "is \""
                        + name
                        + "\", which is no class on the class path, no .py or .m file, and none of "
                        + String.join(", ", names)
                        + "; the nearest is "
                        + Spelling.nearest(name, names)));
  }

  public ReceiverBuilder receiverBuilder() {
    return new ReceiverBuilder(
        algorithm(), detectorSettings(), receiver.falseAlarm(), data, ModelCache.ofUser());
  }

  /** The measures that a run of this scenario has. */
  public List<Measure> measures() {
    return Measures.ofRuns().stream().filter(this::has).toList();
  }

  /** Whether a packet counts as delivered once its sender is detected in time. */
  public boolean deliversByDetection() {
    return access.scheme().recovers() && data.isEmpty();
  }

  private boolean has(Measure measure) {
    boolean uncoded =
        data.filter(format -> format.decoding() == DataFormat.Decoding.UNCODED).isPresent();
    return !measure.is(
            access.scheme().recovers()
                ? Measure.Trait.NEEDS_PREAMBLES
                : Measure.Trait.NEEDS_RECOVERY)
        && (access.sendChance().isPresent() || !measure.is(Measure.Trait.NEEDS_BARRING))
        && (cell.maxDelay() > 0 || !measure.is(Measure.Trait.NEEDS_DELAYS))
        && (data.isPresent() || !measure.is(Measure.Trait.NEEDS_DATA))
        && (expect.deliveryTime().isPresent() || !measure.is(Measure.Trait.NEEDS_DELIVERY_TIME))
        && (uncoded || !measure.equals(Measures.BIT_ERROR));
  }

  /** The cell as the receiver first believes it to be. */
  public CellOutline outline() {
    Assumptions assume = receiver.assume();
    return CellOutline.of(
        cell.dimensions(),
        kernelKind(),
        assume.applyTo(conditions()),
        assume.applyTo(cell.propagation(seed)),
        () -> assume.applyTo(cell.gains(seed)));
  }

  /** Never {@code AUTO}. */
  public KernelKind kernelKind() {
    return PilotOperators.resolve(
        receiver.kernel(), cell.layout().columns(), cell.complex(), cell.structured());
  }

  /** The heap that the kernel takes, with copies of A for these sketches. */
  public long kernelBytes(int... sketchSizes) {
    return cell.accessPointBytes()
        + PilotOperators.bytesNeeded(
            kernelKind(), cell.layout().columns(), cell.rows(), cell.complex(), sketchSizes);
  }

  /** The recovery threads, with one for each core on {@code auto}. */
  public int workers() {
    return threads.orElse(Runtime.getRuntime().availableProcessors());
  }

  /** The cell's pilots with their operators, which are costly to make. */
  public PilotOperators newOperators() {
    return PilotOperators.create(cell.drawPilots(seed), cell.antennas(), receiver.kernel(), seed);
  }

  /**
   * What the receiver is told before the first slot: the truth's statistics, or what it assumes.
   */
  public ReceiverBelief belief(PilotOperators operators) {
    Assumptions assume = receiver.assume();
    return ReceiverBelief.of(
        operators,
        cell.dimensions(),
        assume.applyTo(cell.gains(seed)),
        assume.applyTo(cell.propagation(seed)),
        assume.applyTo(conditions()),
        seed);
  }

  /** The link as it really is, given the cell's pilots. */
  public TrueUplink trueUplink(Dictionary pilots) {
    return new TrueUplink(
        pilots, cell.dimensions(), cell.gains(seed), cell.propagation(seed), seed);
  }

  /** The cell's true state in the first slot. */
  public Conditions conditions() {
    return new Conditions(
        traffic.activity(), cell.signalPower(), cell.noiseVariance(), traffic.fixedCount());
  }

  /** One of the independent slots of a study or a data set. Training has never seen it. */
  public Transmission testSlot(TrueUplink truth, long index) {
    return SlotGenerator.draw(truth, conditions(), Rng.split(seed, "study", index));
  }

  /** One of the slots for training a detector elsewhere. Nothing here tests or calibrates on it. */
  public Transmission trainingSlot(TrueUplink truth, long index) {
    return SlotGenerator.draw(truth, conditions(), Rng.split(seed, "training set", index));
  }

  /** The cell's true state in a slot, after the changes up to and including it. */
  public Conditions conditionsAt(long slotIndex) {
    Conditions conditions = conditions();
    for (ScheduledChange change : traffic.changes()) {
      if (change.atSlot() <= slotIndex) {
        conditions = change.applyTo(conditions);
      }
    }
    return conditions;
  }

  /** The latency budget in a slot, after the changes up to and including it. */
  public Duration budgetAt(long slotIndex) {
    Duration budget = receiver.budget();
    for (ScheduledChange change : traffic.changes()) {
      if (change.atSlot() <= slotIndex) {
        budget = change.budget().orElse(budget);
      }
    }
    return budget;
  }

  /** The files or folders that a run reads, by the key that names each. */
  public Map<String, Path> inputFiles() {
    Map<String, Path> files = new TreeMap<>();
    for (String key : List.of("cell.pilot-file", "cell.channel-file")) {
      if (isGiven(key)) {
        files.put(key, MatrixSource.parse(given.getString(key)).file());
      }
    }
    cell.script().ifPresent(script -> files.put("cell.channel", script.file()));
    if (traffic.model() == TrafficKind.TRACE) {
      traffic.trace().file().ifPresent(file -> files.put("traffic.trace.file", file));
    }
    if (isGiven("receiver.model")) {
      files.put("receiver.model", Path.of(given.getString("receiver.model")));
    }
    receiver.script().ifPresent(script -> files.put("receiver.algorithm", script.file()));
    return files;
  }

  /** Every setting but the dashboard's token, as HOCON that repeats the run from any folder. */
  public String render() {
    // Files may have set these.
    Config size =
        ConfigFactory.parseMap(
            Map.of(
                "cell.devices",
                cell.devices(),
                "cell.pilot-length",
                cell.pilotLength(),
                "cell.antennas",
                cell.antennas() / cell.deployment().accessPoints(),
                "cell.subcarriers",
                cell.grid().subcarriers()));
    return ScenarioText.render(size.withFallback(given.withoutPath("dashboard.token")));
  }

  private static OptionalLong slots(Section root, TrafficSettings traffic) {
    if (root.is("slots", "unlimited")) {
      return OptionalLong.of(UNLIMITED);
    }
    if (root.is("slots", "auto")) {
      return traffic.model() == TrafficKind.TRACE
          ? OptionalLong.empty()
          : OptionalLong.of(DEFAULT_SLOTS);
    }
    return OptionalLong.of(
        root.alsoAllowing("auto, unlimited").wholeNumber("slots", 1, ScheduledChange.LAST_SLOT));
  }
}
