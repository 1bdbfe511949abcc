package dev.grantfree.bench;

import dev.grantfree.link.Validation;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.Detectors;
import dev.grantfree.receiver.Preparation;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.scenario.Scenario;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Four cells as the field studies them: short pilots, several antennas, and unequal or low SNR. */
final class FieldCellsBench {
  private static final double FALSE_ALARM = 0.001;
  private static final int TIMED_SLOTS = 16;
  // A baseline gets the fewest iterations that miss at most this much more than all of them.
  private static final double NEARLY = 1.1;
  private static final List<Integer> AMP_ITERATIONS = List.of(10, 15, 20, 30);
  private static final List<Integer> COVARIANCE_ROUNDS = List.of(3, 4, 6);

  /** A receiver, and how it did on the slots that all get. */
  private record Rated(Contender contender, Validation validation) {}

  private final BenchCell cell;
  private final Preparation setting;
  private final int slots;

  private final List<Rated> catalogue;

  private FieldCellsBench(String name, int slots, String settings) {
    Scenario scenario = Scenario.parse("cell { " + settings + " }");
    this.cell =
        new BenchCell(
            name, scenario.cell().uplink(scenario.seed()), scenario.conditions(), TIMED_SLOTS);
    this.setting = cell.setting(KernelKind.AUTO);
    this.slots = slots;
    this.catalogue =
        scenario.receiverBuilder().ladder(scenario.outline()).stream()
            .map(this::rate)
            .sorted(Comparator.comparingDouble(rated -> rated.validation().meanWork()))
            .toList();
  }

  static void run(Results results) {
    new FieldCellsBench(
            "low-snr",
            300,
            "devices = 1000, pilot-length = 64, antennas = 16, channel = rayleigh, noise-variance = 4")
        .raceByMisses(results);
    new FieldCellsBench(
            "many-antennas",
            100,
            "devices = 1000, pilot-length = 40, antennas = 128, channel = rayleigh, noise-variance = 1")
        .raceByMisses(results);
    new FieldCellsBench(
            "far-ring",
            32,
            """
        devices = 2000, pilot-length = 100, antennas = 32, channel = path-loss
        path-loss { inner-radius-m = 600, outer-radius-m = 1000, transmit-power-dbm = 13, bandwidth-mhz = 10 }
        """)
        .raceByMisses(results);
    new FieldCellsBench(
            "near-far",
            100,
            "devices = 1000, pilot-length = 100, antennas = 8, channel = path-loss")
        .raceByError(results);
  }

  private void raceByMisses(Results results) {
    Rated amp = converged("amp", AMP_ITERATIONS);
    Rated covariance = converged("covariance", COVARIANCE_ROUNDS);
    Rated likeAmp = cheapest(ours -> ours.missed() <= amp.validation().missed());
    Rated likeCovariance = cheapest(ours -> ours.missed() <= covariance.validation().missed());
    TimedComparison comparison = race(results, likeAmp, likeCovariance, amp, covariance);
    addTarget(results, comparison, 0.5, likeAmp, amp);
    addTarget(results, comparison, 0.25, likeCovariance, covariance);
  }

  private void raceByError(Results results) {
    Rated omp = rate(Configuration.baseline("omp", cell.uplink.pilotLength()));
    double goalDb = Objects.requireNonNull(omp.validation().nmseDb()) + 1;
    Rated ours = cheapest(found -> Objects.requireNonNull(found.nmseDb()) <= goalDb);
    race(results, ours, omp, rate(Configuration.baseline("amp", 30)));
  }

  private void addTarget(
      Results results, TimedComparison comparison, double goal, Rated ours, Rated other) {
    String work =
        cell.name + ": time to miss as few as " + other.contender().algorithm() + ", over its own";
    if (ours.validation().missed() <= other.validation().missed()) {
      results
          .targets()
          .add(
              Target.atMost(goal, "x", work, comparison.lead(other.contender(), ours.contender())));
    } else {
      results
          .notes()
          .add(
              cell.name
                  + ": no configuration misses as few as "
                  + other.contender().algorithm()
                  + ".");
    }
  }

  private TimedComparison race(Results results, Rated... runners) {
    TimedComparison comparison = new TimedComparison(cell, TIMED_SLOTS);
    Stream.of(runners)
        .distinct()
        .forEach(rated -> comparison.add(rated.contender(), rated.validation()));
    comparison.run(results);
    return comparison;
  }

  /** The cheapest of our catalogue that is good enough, or else the dearest. */
  private Rated cheapest(Predicate<Validation> goodEnough) {
    return catalogue.stream()
        .filter(rated -> goodEnough.test(rated.validation()))
        .findFirst()
        .orElse(catalogue.get(catalogue.size() - 1));
  }

  private Rated converged(String algorithm, List<Integer> iterations) {
    List<Rated> ladder =
        iterations.stream().map(count -> rate(Configuration.baseline(algorithm, count))).toList();
    double enough = NEARLY * ladder.get(ladder.size() - 1).validation().missed();
    return ladder.stream()
        .filter(rated -> rated.validation().missed() <= enough)
        .findFirst()
        .orElseThrow();
  }

  private Rated rate(Configuration configuration) {
    Recovery recovery =
        Detectors.prepare(configuration, configuration.training(setting)).newRecovery();
    return new Rated(
        new OwnContender(cell, OwnContender.label(configuration), setting.kernel(), recovery),
        Validation.of(recovery, setting, FALSE_ALARM, slots));
  }
}
