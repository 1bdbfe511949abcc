package dev.grantfree.scenario;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigValueFactory;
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
import dev.grantfree.receiver.Prior;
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
import java.util.function.UnaryOperator;

/**
 * All settings of a run. Each key is explained in this package's {@code reference.conf}.
 *
 * @param slots how many slots to run, or {@link #UNLIMITED}; empty to run until the trace ends
 * @param threads empty for {@code auto}
 * @param traffic with classes, what they have in common, and their mean activity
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
    TrafficClasses classes,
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
    AccessSettings access = AccessSettings.read(root.section("access"), root.duration("slot"));
    Config sized = withDevicesOfClasses(given, root);
    CellSettings cell =
        CellSettings.read(
            Defaults.under(sized),
            sized,
            seed,
            access.pool(),
            antennas -> DataSettings.read(root.section("data"), antennas, seed));
    TrafficClasses classes =
        TrafficClasses.read(
            root, given, cell.devices(), Expectations.deliveryTime(root.section("expect")));
    TrafficSettings traffic =
        TrafficSettings.read(root.section("traffic"), cell.devices())
            .withActivity(classes.mean(own -> own.traffic().activity()));
    return new Scenario(
        seed,
        root.choice("clock", ClockKind.class),
        root.duration("slot"),
        slots(root, classes),
        root.integer("cells", 1, 1_000_000),
        root.integerOr("auto", "threads", 1, 1024),
        cell,
        traffic,
        classes,
        access,
        DataSettings.read(root.section("data"), cell.antennas(), seed),
        ReceiverSettings.read(root, cell),
        TrainerSettings.read(root.section("trainer")),
        DashboardSettings.read(root.section("dashboard")),
        Expectations.read(root.section("expect"), classes),
        given);
  }

  /**
   * The same where slots are drawn one by one: no scheme, no repetitions, and each slot is decided
   * before the next.
   */
  public Scenario withoutQueue() {
    Config plain = given.withoutPath("access");
    for (String name : classes.names()) {
      plain = plain.withoutPath(TrafficClasses.KEY + "." + name + ".repetitions");
    }
    return from(
        ConfigFactory.parseMap(Map.of("receiver.budget", slot.toNanos() + "ns"))
            .withFallback(plain));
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
        algorithm(),
        detectorSettings(),
        receiver.falseAlarm(),
        dataWithPilots(),
        ModelCache.ofUser());
  }

  /** The payloads that share a slot with the pilots, which those of four-step access do not. */
  public Optional<DataFormat> dataWithPilots() {
    return data.filter(any -> access.scheme() != AccessKind.FOUR_STEP);
  }

  /** Whether the user's detector keeps a state, and so must get each cell's slots in order. */
  public boolean isStateful() {
    return receiver.stateful() && Detectors.ALL.find(receiver.algorithm()).isEmpty();
  }

  /** Whether any configuration of the algorithm makes use of this knowledge. */
  boolean uses(Prior prior) {
    return receiverBuilder().candidates(outline()).stream()
        .anyMatch(candidate -> candidate.priors().contains(prior));
  }

  /** Rounded up. */
  public long slotsOf(long nanos) {
    return (nanos + slot.toNanos() - 1) / slot.toNanos();
  }

  /** The measures that a run of this scenario has. */
  public List<Measure> measures() {
    return Measures.ofRuns(classes.names()).stream().filter(this::has).toList();
  }

  /** Whether a packet counts as delivered once its sender is detected in time. */
  public boolean deliversByDetection() {
    return !access.hasPreambles() && data.isEmpty();
  }

  private boolean has(Measure measure) {
    boolean uncoded =
        data.filter(format -> format.decoding() == DataFormat.Decoding.UNCODED).isPresent();
    boolean timed =
        classes.all().stream()
            .filter(own -> own.name().equals(measure.trafficClass()))
            .findFirst()
            .map(TrafficClass::deadline)
            .orElse(expect.deliveryTime())
            .isPresent();
    return (access.recovers() || !measure.is(Measure.Trait.NEEDS_RECOVERY))
        && (access.hasPreambles() || !measure.is(Measure.Trait.NEEDS_PREAMBLES))
        && (access.sendChance().isPresent() || !measure.is(Measure.Trait.NEEDS_BARRING))
        && (cell.maxDelay() > 0 || !measure.is(Measure.Trait.NEEDS_DELAYS))
        && (dataWithPilots().isPresent() || !measure.is(Measure.Trait.NEEDS_DATA))
        && (timed || !measure.is(Measure.Trait.NEEDS_DELIVERY_TIME))
        && (uncoded || !measure.equals(Measures.BIT_ERROR));
  }

  /** The cell as the receiver first believes it to be. */
  public CellOutline outline() {
    return new FirstBelief(this).outline();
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
    return new FirstBelief(this).belief(operators);
  }

  /**
   * Converts an activity from the share of devices with a new packet to the share of pilots in use.
   */
  public UnaryOperator<Conditions> onAir() {
    return new FirstBelief(this).onAir();
  }

  /** Whether new packets can come in this slot, under the conditions in force. */
  public boolean hasTraffic(long slotIndex, Conditions conditions) {
    return classes.any(
        own ->
            switch (own.model()) {
              case BERNOULLI, MARKOV -> conditions.activity() > 0;
              case UNIFORM_BURST, BETA_BURST ->
                  slotIndex >= own.burst().atSlot()
                      && slotIndex - own.burst().atSlot()
                          < slotsOf(own.burst().duration().toNanos());
              case PERIODIC, TRACE -> true;
            });
  }

  /** The link as it really is, given the cell's pilots. */
  public TrueUplink trueUplink(Dictionary pilots) {
    return new TrueUplink(
        pilots, cell.dimensions(), cell.gains(seed), cell.propagation(seed), seed);
  }

  /** The cell's true state in the first slot. */
  public Conditions conditions() {
    return new Conditions(
        traffic.activity(),
        cell.signalPower(),
        cell.noiseVariance(),
        traffic.fixedCount() && !classes.named());
  }

  /** One of the independent slots of a study or a data set. Training has never seen it. */
  public Transmission testSlot(TrueUplink truth, long index) {
    return SlotGenerator.draw(truth, conditions(), testSeed(index));
  }

  /** The seed of a {@link #testSlot}. */
  public long testSeed(long index) {
    return Rng.split(seed, "study", index);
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

  /**
   * The latency budget in a slot, after the changes up to and including it, but for relative ones.
   */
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
    for (TrafficClass own : classes.all()) {
      if (own.traffic().model() == TrafficKind.TRACE) {
        String key = isGiven(own.key("trace.file")) ? own.key("trace.file") : "traffic.trace.file";
        own.traffic().trace().file().ifPresent(file -> files.put(key, file));
      }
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

  private static Config withDevicesOfClasses(Config given, Section root) {
    OptionalInt devices = TrafficClasses.devices(root);
    return devices.isEmpty()
        ? given
        : given.withValue(
            "cell.devices",
            ConfigValueFactory.fromAnyRef(devices.getAsInt())
                .withOrigin(given.getValue(TrafficClasses.KEY).origin()));
  }

  private static OptionalLong slots(Section root, TrafficClasses classes) {
    if (root.is("slots", "unlimited")) {
      return OptionalLong.of(UNLIMITED);
    }
    if (root.is("slots", "auto")) {
      return classes.any(own -> own.model() == TrafficKind.TRACE)
          ? OptionalLong.empty()
          : OptionalLong.of(DEFAULT_SLOTS);
    }
    return OptionalLong.of(
        root.alsoAllowing("auto, unlimited").wholeNumber("slots", 1, ScheduledChange.LAST_SLOT));
  }
}
