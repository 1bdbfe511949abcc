package dev.grantfree.scenario;

import com.typesafe.config.Config;
import dev.grantfree.core.Names;
import dev.grantfree.core.Registry;
import dev.grantfree.io.config.Section;
import dev.grantfree.link.Detectors;
import dev.grantfree.radio.ChannelType;
import dev.grantfree.radio.DelayProfile;
import dev.grantfree.radio.GaussianFading;
import dev.grantfree.radio.Impairments;
import dev.grantfree.radio.MeasuredChannels;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.Prior;
import dev.grantfree.receiver.external.OwnSettings;
import dev.grantfree.receiver.modes.RankedConfiguration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the settings that a user has changed, and that can make no difference. */
public final class UnusedSettings {
  /** What is not read where slots follow each other with no queue or deadline. */
  public static final List<String> OF_QUEUES_ONLY =
      List.of(
          "format",
          "clock",
          "cells",
          "threads",
          "traffic.retries",
          "traffic.backoff",
          "traffic.device-queue",
          "access",
          "data.combining",
          "receiver.budget",
          "receiver.queue",
          "receiver.overflow",
          "receiver.cost",
          "trainer.enabled",
          "trainer.every",
          "trainer.cpu-share",
          "dashboard",
          "expect");

  /** What is not read where slots are independent. */
  public static final List<String> OF_RUNS_ONLY =
      Stream.of(
              keysOf("traffic", "activity", "senders"),
              List.of("slot", "receiver.memory"),
              OF_QUEUES_ONLY)
          .flatMap(List::stream)
          .distinct()
          .toList();

  private static final Pattern OF_CLASS = Pattern.compile("traffic\\.classes\\.([^.]+)\\.(.+)");

  /** The settings that begin with one of {@code prefixes} have no effect, for this reason. */
  private record Rule(String reason, List<String> prefixes) {}

  private final Scenario scenario;
  private final List<Rule> rules = new ArrayList<>();
  private final List<Rule> schemeRules;

  /** What the channel reads in every command, whatever the rules say. */
  private final Set<String> readByChannel = new HashSet<>();

  private UnusedSettings(Scenario scenario) {
    this.scenario = scenario;
    ofScheme(scenario.access());
    this.schemeRules = List.copyOf(rules);
    ofCell(scenario.cell());
    ofFading(scenario.cell());
    when(
        scenario.classes().named()
            && scenario.isGiven("cell.devices")
            && scenario.given().getInt("cell.devices") != scenario.cell().devices(),
        "with traffic.classes",
        "cell.devices");
    ofReceiver(scenario.receiver());
    ofMemory(scenario.receiver());
    ofBelief(scenario.cell(), scenario.receiver());
    when(scenario.data().isEmpty(), "with data.symbols = 0", "data");
    boolean virtual = scenario.clock() == ClockKind.VIRTUAL;
    when(virtual, "with clock = virtual", "trainer.cpu-share");
    when(!virtual, "unless clock = virtual", "receiver.cost");
    when(
        !scenario.trainer().enabled(),
        "with trainer.enabled = off",
        "trainer.every",
        "trainer.cpu-share");
    when(
        !scenario.dashboard().enabled(),
        "with dashboard.enabled = off",
        "dashboard.host",
        "dashboard.port",
        "dashboard.token");
  }

  /** In a run. */
  public static UnusedSettings of(Scenario scenario) {
    return new UnusedSettings(scenario);
  }

  /** Adds the settings that a command does not read, whose reason goes before any other. */
  public UnusedSettings first(String reason, List<String> prefixes) {
    if (covers(prefixes, "access.scheme")) {
      rules.removeAll(schemeRules);
    }
    rules.add(0, new Rule(reason, prefixes));
    return this;
  }

  /** Such as "with receiver.algorithm = amp"; empty if the setting can make a difference. */
  public Optional<String> reason(String key) {
    if (scenario.access().recovers() && readByChannel.contains(key)) {
      return Optional.empty();
    }
    // A class's setting is judged as the one that it stands in for.
    Matcher ofClass = OF_CLASS.matcher(key);
    boolean own = ofClass.matches();
    String usual =
        !own
            ? key
            : switch (ofClass.group(2)) {
              case "devices" -> "traffic.model";
              case "deadline" -> "expect.delivered-within.time";
              case "repetitions" -> "access.repetitions";
              default -> "traffic." + ofClass.group(2);
            };
    List<Optional<String>> byClass =
        scenario.classes().all().stream()
            .filter(one -> !own || one.name().equals(ofClass.group(1)))
            .map(
                one ->
                    !own && scenario.classes().named() && isOverridden(key, one)
                        ? Optional.of("where each class sets it or does not use it")
                        : UnusedTraffic.reason(scenario, one.traffic(), usual))
            .toList();
    return rules.stream()
        .filter(rule -> covers(rule.prefixes(), usual))
        .map(Rule::reason)
        .findFirst()
        .or(
            () ->
                !byClass.isEmpty() && byClass.stream().allMatch(Optional::isPresent)
                    ? byClass.get(0)
                    : Optional.empty());
  }

  private boolean isOverridden(String key, TrafficClass one) {
    return key.matches("traffic\\.(?!changes).*|access\\.repetitions")
        && scenario.isGiven(one.key(key.substring(key.indexOf('.') + 1)));
  }

  /** One for each such setting that is not at its default, with its file and line. */
  public List<String> warnings() {
    return warnings(key -> true);
  }

  public List<String> warnings(Predicate<String> ofKeys) {
    Section given = Section.of(scenario.given());
    return scenario.given().entrySet().stream()
        .map(Map.Entry::getKey)
        .sorted()
        .filter(ofKeys)
        .filter(key -> isChanged(scenario.given(), key))
        .flatMap(
            key -> reason(key).stream().map(reason -> given.remark(key, "has no effect " + reason)))
        .toList();
  }

  public static boolean covers(List<String> prefixes, String key) {
    return prefixes.stream().anyMatch(prefix -> (key + ".").startsWith(prefix + "."));
  }

  public static boolean isChanged(Config given, String key) {
    return given.hasPath(key)
        && !(Defaults.all().hasPath(key)
            && Defaults.all().getValue(key).equals(given.getValue(key)));
  }

  private void when(boolean applies, String reason, String... prefixes) {
    if (applies) {
      rules.add(new Rule(reason, List.of(prefixes)));
    }
  }

  private void ofScheme(AccessSettings access) {
    String reason = "with access.scheme = " + Names.of(access.scheme());
    if (!access.hasPreambles()) {
      rules.add(new Rule(reason, keysOf("access", "scheme", "barring", "repetitions")));
      return;
    }
    rules.add(
        new Rule(
            reason,
            List.of(
                "access.repetitions",
                "traffic.retries",
                "traffic.backoff",
                "data.combining",
                "receiver.memory")));
    if (access.recovers()) {
      rules.add(
          new Rule(
              "with access.detection = signal",
              List.of("access.repeat.message-3", DetectorFactory.SERVING)));
      when(
          access.scheme() == AccessKind.TWO_STEP,
          reason + " and access.detection = signal",
          "access.repeat",
          "access.handshake");
      return;
    }
    rules.add(new Rule(reason, keysOf("cell", "devices", "pilot-file")));
    rules.add(new Rule(reason, List.of("data", "receiver", "trainer")));
    TrafficSettings traffic = scenario.traffic();
    when(
        !scenario.classes().any(own -> own.model().followsActivity()),
        reason + " and traffic.model = " + Names.of(traffic.model()),
        "traffic.activity");
    when(
        traffic.changes().stream().anyMatch(ScheduledChange::needsReceiver),
        "on budget, noise or power " + reason,
        "traffic.changes");
  }

  private static List<String> keysOf(String block, String... except) {
    return Defaults.all().getObject(block).keySet().stream()
        .filter(key -> !List.of(except).contains(key))
        .map(key -> block + "." + key)
        .toList();
  }

  private void ofCell(CellSettings cell) {
    ChannelType channel = cell.channelType();
    boolean measured = cell.channel() instanceof MeasuredChannels;
    String reason = measured ? "with cell.channel-file" : "with cell.channel = " + channel.name();
    notRead(ChannelType.ALL, ChannelType::settings, channel.settings()::contains, reason);
    when(measured, reason, "cell.channel", "cell.subcarrier-spacing-khz");
    when(measured || cell.script().isPresent(), reason, "cell.multipath", "cell.doppler-hz");
    when(cell.script().isEmpty(), reason, "cell.channel-options");
    when(
        !Defaults.under(scenario.given()).flag("cell.path-loss.power-control"),
        "unless cell.path-loss.power-control = on",
        "cell.path-loss.target-snr-db");
    when(cell.deployment().accessPoints() == 1, "with one access point", DetectorFactory.SERVING);
    when(
        cell.antennas() == cell.deployment().accessPoints(),
        "with cell.antennas = 1",
        "cell.impairments.antenna-correlation");
    when(scenario.isGiven("cell.snr-db"), "with cell.snr-db", "cell.noise-variance");
    when(!cell.dependsOnSeed(), "where neither pilots nor gains are random", "cell.pilot-seed");
    when(cell.pilotMatrix().isPresent(), "with cell.pilot-file", "cell.pilots");
  }

  private void ofFading(CellSettings cell) {
    if (cell.script().isPresent()) {
      readByChannel.addAll(
          List.of("slot", "receiver.script.interpreter", "receiver.script.timeout"));
    }
    if (cell.channel() instanceof MeasuredChannels || cell.script().isPresent()) {
      return;
    }
    Section block = Defaults.under(scenario.given()).section("cell");
    DelayProfile profile = block.choice("multipath.profile", DelayProfile.class);
    boolean flat = profile == DelayProfile.NONE;
    boolean narrow = cell.grid().subcarriers() == 1;
    boolean moves = block.optionalNumber("doppler-hz", 0, Double.MAX_VALUE).orElse(0) > 0;
    if (moves && !cell.grid().fitsInSlot()) {
      readByChannel.add("slot");
    }
    when(flat, "with cell.multipath.profile = none", "cell.multipath.delay-spread");
    // A line of sight makes even one subcarrier's fading Rician.
    boolean direct = profile == DelayProfile.TDL_D || profile == DelayProfile.TDL_E;
    when(
        narrow,
        "with cell.subcarriers = 1",
        direct ? "cell.multipath.delay-spread" : "cell.multipath");
    when(
        flat && !moves && cell.impairments().frequencyOffset() == 0,
        "without multipath, Doppler or a frequency offset",
        "cell.subcarriers");
    when(
        (flat || narrow) && !moves,
        "without Doppler, or multipath over several subcarriers",
        "cell.subcarrier-spacing-khz");
  }

  /**
   * These may have to draw the channel or read a model, so they are only tried if the key is given.
   */
  private void ofBelief(CellSettings cell, ReceiverSettings receiver) {
    if (!scenario.access().recovers()) {
      return;
    }
    if (scenario.isGiven(RankedConfiguration.RANK)) {
      boolean varies = receiver.assume().applyTo(cell.propagation(scenario.seed())).varies();
      when(
          !varies,
          "where the receiver believes that the channel does not vary over the pilot",
          RankedConfiguration.RANK);
      when(
          varies && !choosesRank(receiver.algorithm()),
          "with receiver.algorithm = " + receiver.algorithm(),
          RankedConfiguration.RANK);
    }
    Impairments impairments = cell.impairments();
    when(
        scenario.isGiven("receiver.assume.channel")
            && cell.channel() instanceof GaussianFading
            && impairments.directShare() + impairments.correlation() + impairments.frequencyOffset()
                == 0
            && cell.propagation(scenario.seed()).isIdeal(),
        "with flat Gaussian fading, no impairments and no neighbours",
        "receiver.assume.channel");
  }

  /** A user's own detector is told the channel's statistics, and takes from them what it likes. */
  private boolean choosesRank(String algorithm) {
    return Detectors.ALL.find(algorithm).stream()
        .flatMap(
            factory -> factory.candidates(scenario.detectorSettings(), scenario.outline()).stream())
        .anyMatch(candidate -> candidate.priors().contains(Prior.CHANNEL_MODES));
  }

  private void ofMemory(ReceiverSettings receiver) {
    String reason = "with receiver.algorithm = " + receiver.algorithm();
    when(!scenario.isStateful(), reason, "receiver.stateful");
    when(
        receiver.memory() == ReceiverSettings.Memory.ON
            && scenario.access().recovers()
            && !scenario.uses(Prior.ACTIVITY),
        reason + ", as it is set up to use no prior",
        "receiver.memory");
    when(
        scenario.classes().all().stream()
            .allMatch(own -> own.repetitions() == 1 && own.traffic().retries() == 0),
        "without retries or repetitions",
        "data.combining");
  }

  private void ofReceiver(ReceiverSettings receiver) {
    String algorithm = receiver.algorithm();
    notRead(
        Detectors.ALL,
        DetectorFactory::settings,
        key -> Detectors.reads(algorithm, key),
        "with receiver.algorithm = " + algorithm);
    for (String key : List.of(OwnSettings.OPTIONS, OwnSettings.SCRIPT)) {
      when(!Detectors.reads(algorithm, key), "with receiver.algorithm = " + algorithm, key);
    }
    Detectors.ALL
        .find(algorithm)
        .map(factory -> factory.overridden(scenario.detectorSettings()))
        .orElse(Map.of())
        .forEach((key, reason) -> when(true, reason, key));
  }

  /** Of the settings that any on the list reads, those that the one in use does not. */
  private <T> void notRead(
      Registry<T> list, Function<T, Set<String>> settings, Predicate<String> read, String reason) {
    rules.add(
        new Rule(
            reason,
            list.all().stream()
                .flatMap(one -> settings.apply(one).stream())
                .filter(read.negate())
                .toList()));
  }
}
