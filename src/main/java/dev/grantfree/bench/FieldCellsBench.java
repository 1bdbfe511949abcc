package dev.grantfree.bench;

import dev.grantfree.link.Detectors;
import dev.grantfree.receiver.Baseline;
import dev.grantfree.receiver.BaselineConfiguration;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.modes.RankedConfiguration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Cells as the field studies them: short pilots, several antennas, and unequal or low SNR. */
final class FieldCellsBench {
  static final String LOW_SNR =
      "cell { devices = 1000, pilot-length = 64, antennas = 16, channel = rayleigh, noise-variance = 4 }";
  static final String FAR_RING =
      """
      cell { devices = 2000, pilot-length = 100, antennas = 32, channel = path-loss }
      cell.path-loss { inner-radius-m = 600, outer-radius-m = 1000, transmit-power-dbm = 13, bandwidth-mhz = 10 }
      """;

  private static final int TIMED_SLOTS = 16;
  // A baseline gets the fewest iterations that miss at most this much more than all of them.
  private static final double NEARLY = 1.1;
  private static final List<Integer> AMP_ITERATIONS = List.of(10, 15, 20, 30);
  private static final List<Integer> COVARIANCE_ROUNDS = List.of(3, 4, 6, 10);
  private static final List<Integer> NUMPY_ROUNDS = List.of(3, 4, 5, 6);

  /** A receiver, and how it did on the slots for choosing. */
  private record Rated(Contender contender, Contender.Errors accuracy) {
    Rated(Contender contender) {
      this(contender, contender.choosingAccuracy());
    }
  }

  private final BenchCell cell;
  private final Results results;

  private FieldCellsBench(Results results, String name, int slots, String settings) {
    this.cell = new BenchCell(name, settings, slots);
    this.results = results;
  }

  /**
   * Where misses decide which configurations race, they are counted over at least 10,000 senders.
   */
  static void run(Results results) {
    new FieldCellsBench(results, "low-snr", 300, LOW_SNR).raceByMisses();
    new FieldCellsBench(
            results,
            "many-antennas",
            200,
            "cell { devices = 1000, pilot-length = 40, antennas = 128, channel = rayleigh, noise-variance = 1 }")
        .raceByMisses();
    new FieldCellsBench(results, "far-ring", 150, FAR_RING).raceByMisses();
    new FieldCellsBench(
            results,
            "near-far",
            100,
            "cell { devices = 1000, pilot-length = 100, antennas = 8, channel = path-loss }")
        .raceByError();
  }

  /** Channels that vary over the pilot, whose statistics the receivers are told. */
  static void varyingChannels(Results results) {
    String shared =
        "receiver.assume.channel = known, cell { devices = 400, channel = rayleigh, snr-db = -4 }, cell ";
    String ofdm =
        shared
            + "{ pilot-length = 72, antennas = 8, subcarriers = 72, multipath.profile = tdl-c }, cell ";
    new FieldCellsBench(
            results,
            "offsets",
            1000,
            shared + "{ pilot-length = 40, antennas = 16, impairments.frequency-offset = 0.01 }")
        .raceAmp();
    new FieldCellsBench(results, "tdl-c-300ns", 1000, ofdm + "{ multipath.delay-spread = 300ns }")
        .raceAmp();
    new FieldCellsBench(
            results,
            "tdl-c-1000ns",
            500,
            ofdm + "{ multipath.delay-spread = 1000ns, subcarrier-spacing-khz = 30 }")
        .raceAmp();
  }

  /** The cell of {@code fengler.conf}. */
  static void covariance(Results results) {
    new FieldCellsBench(
            results,
            "fengler",
            TIMED_SLOTS,
            """
            cell { devices = 2000, pilot-length = 100, antennas = 200, channel = rayleigh, pilots = unit-modulus, noise-variance = 1 }
            traffic.activity = 0.15, receiver.false-alarm = 0.005
            """)
        .raceCovariance();
  }

  private void raceByMisses() {
    List<Rated> catalogue = catalogue();
    List<Rated> amps = AMP_ITERATIONS.stream().map(count -> new Rated(ours("amp", count))).toList();
    Rated amp = converged(amps);
    Rated covariance = ourCovariance();
    Rated likeAmp = cheapest(catalogue, ours -> ours.missed() <= amp.accuracy.missed());
    Rated likeCovariance =
        cheapest(catalogue, ours -> ours.missed() <= covariance.accuracy.missed());
    NumpyPeer.with(
        cell,
        results,
        numpy -> {
          Optional<Rated> theirs =
              numpy.map(
                  peer -> new Rated(peer.baseline("amp", AMP_ITERATIONS.get(amps.indexOf(amp)))));
          TimedComparison comparison =
              race(
                  Stream.concat(
                      Stream.of(likeAmp, likeCovariance, amp, covariance), theirs.stream()));
          theirs.ifPresent(other -> addLead(comparison, 7, likeAmp, other));
          addLead(comparison, 2, likeAmp, amp);
          addLead(comparison, 4, likeCovariance, covariance);
          ContenderResult row = comparison.row(likeAmp.contender);
          results.add(
              Target.atLeast(
                  60,
                  "%",
                  cell.name + ": share of the core's multiply-add rate",
                  1e8
                      * Objects.requireNonNull(row.multiplyAdds())
                      / row.singleMicros()
                      / results.limits().multiplyAddsPerSecond()));
        });
  }

  /**
   * Each gets the rank and the depth that come near AMP's fewest misses with the least work: within
   * a tenth, or within a standard error where few are missed.
   */
  private void raceAmp() {
    Baseline baseline = (Baseline) Detectors.ALL.find("amp").orElseThrow();
    List<Rated> amps =
        byWork(
            cell.candidates().stream()
                .map(ours -> (int) ours.choice().number("rank"))
                .filter(rank -> rank > 1)
                .distinct()
                .flatMap(
                    rank ->
                        Stream.of(6, 8, 12, 20)
                            .map(
                                count ->
                                    RankedConfiguration.of(
                                        new BaselineConfiguration(baseline, count, 0, true), rank)))
                .toList());
    double fewest = fewestMisses(amps);
    double error =
        Math.sqrt(fewest / cell.choosingSlots.size() / cell.scenario.outline().senders());
    Predicate<Contender.Errors> near =
        found -> found.missed() <= Math.max(NEARLY * fewest, fewest + error);
    Rated amp = cheapest(amps, near);
    Rated likeAmp = cheapest(catalogue(), near);
    addLead(race(Stream.of(likeAmp, amp)), 2, likeAmp, amp);
  }

  private void raceByError() {
    Rated omp = new Rated(ours("omp", 1));
    double goalDb = Objects.requireNonNull(omp.accuracy.nmseDb()) + 1;
    race(
        Stream.of(
            cheapest(catalogue(), found -> found.reaches(goalDb)),
            omp,
            new Rated(ours("amp", 30))));
  }

  private void raceCovariance() {
    Rated ours = ourCovariance();
    NumpyPeer.with(
        cell,
        results,
        numpy -> {
          Optional<Rated> theirs =
              numpy.map(
                  peer ->
                      cheapest(
                          NUMPY_ROUNDS.stream()
                              .map(count -> new Rated(peer.baseline("covariance", count)))
                              .toList(),
                          found -> found.missed() <= NEARLY * ours.accuracy.missed()));
          TimedComparison comparison = race(Stream.concat(Stream.of(ours), theirs.stream()));
          theirs.ifPresent(other -> addLead(comparison, 5, ours, other));
        });
  }

  private void addLead(TimedComparison comparison, double goal, Rated ours, Rated other) {
    boolean own = other.contender instanceof OwnContender;
    String rival = (own ? "our " : "NumPy ") + other.contender.algorithm();
    results.add(
        Target.atLeast(
            goal,
            "x",
            cell.name + ": lead over " + rival + ", chosen to match its misses",
            comparison.lead(ours.contender, other.contender)));
    double ourMisses = Objects.requireNonNull(comparison.row(ours.contender).missed());
    if (ourMisses > NEARLY * Objects.requireNonNull(comparison.row(other.contender).missed())) {
      results
          .notes()
          .add(cell.name + ": " + ours.contender.algorithm() + " misses more than " + rival + ".");
    }
  }

  private TimedComparison race(Stream<Rated> runners) {
    TimedComparison comparison = new TimedComparison(cell, TIMED_SLOTS);
    runners
        .distinct()
        .forEach(rated -> comparison.add(rated.contender, rated.contender.accuracy()));
    comparison.run(results);
    return comparison;
  }

  /** DU-PSISTA's configurations, by rising work. */
  private List<Rated> catalogue() {
    return byWork(cell.candidates());
  }

  private List<Rated> byWork(List<Configuration> configurations) {
    Map<Rated, Double> work = new LinkedHashMap<>();
    for (Configuration configuration : configurations) {
      Contender contender = OwnContender.of(cell, KernelKind.AUTO, configuration);
      work.put(new Rated(contender), contender.run(TIMED_SLOTS, 1).multiplyAdds());
    }
    return work.entrySet().stream()
        .sorted(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .toList();
  }

  /** The cheapest that is good enough, or else the dearest. */
  private static Rated cheapest(List<Rated> catalogue, Predicate<Contender.Errors> goodEnough) {
    return catalogue.stream()
        .filter(rated -> goodEnough.test(rated.accuracy))
        .findFirst()
        .orElse(catalogue.get(catalogue.size() - 1));
  }

  private Rated ourCovariance() {
    return converged(
        COVARIANCE_ROUNDS.stream().map(count -> new Rated(ours("covariance", count))).toList());
  }

  private static Rated converged(List<Rated> candidates) {
    double enough = NEARLY * fewestMisses(candidates);
    return cheapest(candidates, found -> found.missed() <= enough);
  }

  private Contender ours(String algorithm, int iterations) {
    return OwnContender.baseline(cell, KernelKind.AUTO, algorithm, iterations);
  }

  private static double fewestMisses(List<Rated> candidates) {
    return candidates.stream().mapToDouble(rated -> rated.accuracy.missed()).min().orElseThrow();
  }
}
