package dev.grantfree.bench;

import static dev.grantfree.receiver.kernel.KernelKind.DIRECT;
import static dev.grantfree.receiver.kernel.KernelKind.GRAM;
import static dev.grantfree.receiver.kernel.KernelKind.REFERENCE;

import dev.grantfree.receiver.Schedule;
import dev.grantfree.receiver.unfolded.Model;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The paper's large system, where most targets are set. */
final class DefaultCellBench {
  private static final double GOAL_DB = -45;
  private static final int FILE_SLOTS = 10_000;
  private static final int FILE_BATCH = 256;
  private static final int SLOTS_TO_REACH_GOAL = 2000;
  private static final int SCORED_SLOTS = 256;
  private static final int MOST_ITERATIONS = 30;

  private final BenchCell cell = BenchCell.defaultCell(FILE_SLOTS);
  private final TimedComparison comparison = new TimedComparison(cell, SCORED_SLOTS);
  private final Results results;

  DefaultCellBench(Results results) {
    this.results = results;
  }

  void run() {
    Model papers = train(cell.papersSchedule());
    Model shortest = shortestToGoal();
    Contender onGram = comparison.add(OwnContender.of(cell, GRAM, papers));
    Contender onDirect = comparison.add(OwnContender.of(cell, DIRECT, papers));
    comparison.add(OwnContender.of(cell, REFERENCE, papers));
    Contender unsketched = comparison.add(OwnContender.of(cell, DIRECT, train(Schedule.exact(40))));
    OwnContender quick = comparison.add(OwnContender.of(cell, GRAM, shortest));
    comparison.add(OwnContender.of(cell, DIRECT, shortest));
    Contender amp = comparison.add(fewestToGoal(t -> OwnContender.baseline(cell, GRAM, "amp", t)));
    Contender directAmp =
        comparison.add(fewestToGoal(t -> OwnContender.baseline(cell, DIRECT, "amp", t)));
    OtherCellsBench.addSlowBaselines(comparison, cell);

    Optional<NumpyPeer> numpy = NumpyPeer.start(cell);
    if (numpy.isPresent()) {
      try (NumpyPeer peer = numpy.get()) {
        raceWithNumpy(peer, papers, onGram, quick);
      }
    } else {
      results.notes().add("NumPy was left out: python3 with NumPy was not found.");
      comparison.run(results);
    }
    add(Target.atLeast(3, "x", "-45 dB: lead over our AMP on gram", comparison.lead(quick, amp)));
    add(
        Target.atLeast(
            3, "x", "-45 dB: lead over our AMP on direct", comparison.lead(quick, directAmp)));
    add(
        Target.atMost(
            0.8,
            "x",
            "direct, T=40: time of P=2 l=256 over P=1",
            comparison.lead(unsketched, onDirect)));
    add(Target.atMost(0, "bytes", "Garbage of one recovery", quick.garbagePerSlot(SCORED_SLOTS)));
    double training = Race.nanos(() -> train(shortest.schedule())) / 1e9;
    add(Target.atMost(3, "s", "Training a configuration to -45 dB", training));
  }

  private void raceWithNumpy(NumpyPeer peer, Model papers, Contender onGram, Contender quick) {
    Contender psista = comparison.add(peer.psista(papers));
    Contender amp = comparison.add(fewestToGoal(peer::amp));
    comparison.run(results);
    double[] file =
        Race.best(
            3,
            List.of(
                () -> quick.run(FILE_SLOTS, FILE_BATCH).nanos(),
                () -> amp.run(FILE_SLOTS, FILE_BATCH).nanos()));
    double batchedLead =
        comparison.row(psista).batchedMicros() / comparison.row(onGram).batchedMicros();

    add(Target.atLeast(8, "x", "P=2 l=256 T=40: lead over NumPy", comparison.lead(onGram, psista)));
    add(Target.atLeast(5, "x", "The same in batches of 64", batchedLead));
    add(Target.atLeast(5, "x", "-45 dB: lead over NumPy AMP", comparison.lead(quick, amp)));
    add(Target.atLeast(1.5, "x", "The same for 10,000 observations", file[1] / file[0]));
  }

  /** The fewest exact layers that reach the goal with the usual refit. */
  private Model shortestToGoal() {
    return IntStream.rangeClosed(2, MOST_ITERATIONS)
        .mapToObj(
            layers -> train(Schedule.exact(layers)).withRefitRounds(Model.DEFAULT_REFIT_ROUNDS))
        .filter(model -> reachesGoal(OwnContender.of(cell, GRAM, model)))
        .findFirst()
        .orElseThrow(() -> new IllegalStateException("No depth reached " + GOAL_DB + " dB."));
  }

  private static Contender fewestToGoal(IntFunction<Contender> withIterations) {
    return IntStream.rangeClosed(2, MOST_ITERATIONS)
        .mapToObj(withIterations)
        .filter(DefaultCellBench::reachesGoal)
        .findFirst()
        .orElseThrow(() -> new IllegalStateException("AMP did not reach " + GOAL_DB + " dB."));
  }

  private static boolean reachesGoal(Contender contender) {
    return contender.run(TimedComparison.BATCH, TimedComparison.BATCH).reaches(GOAL_DB + 3)
        && contender.run(SLOTS_TO_REACH_GOAL, TimedComparison.BATCH).reaches(GOAL_DB);
  }

  private Model train(Schedule schedule) {
    return OtherCellsBench.train(cell, GRAM, schedule);
  }

  private void add(Target target) {
    results.targets().add(target);
  }
}
