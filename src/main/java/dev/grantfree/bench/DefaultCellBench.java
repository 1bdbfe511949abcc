package dev.grantfree.bench;

import dev.grantfree.receiver.kernel.KernelKind;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The paper's large system: the quickest way to −45 dB, and the paper's own configuration. */
final class DefaultCellBench {
  private static final double GOAL_DB = -45;
  private static final int FILE_SLOTS = 10_000;
  private static final int FILE_BATCH = 256;

  private static final int SCORED_SLOTS = 256;
  private static final int MOST_ITERATIONS = 30;

  private DefaultCellBench() {}

  static void run(Results results) {
    BenchCell cell = BenchCell.defaultCell(FILE_SLOTS);
    TimedComparison comparison = new TimedComparison(cell, SCORED_SLOTS);
    OwnContender quick =
        comparison.add(fewestToGoal(layers -> OtherCellsBench.refitted(cell, layers)));
    Contender amp =
        comparison.add(
            fewestToGoal(
                iterations -> OwnContender.baseline(cell, KernelKind.AUTO, "amp", iterations)));
    OwnContender papers =
        comparison.add(OwnContender.of(cell, KernelKind.AUTO, cell.papersConfiguration()));
    OtherCellsBench.addOthers(comparison, cell, "omp", "oracle");
    NumpyPeer.with(
        cell,
        results,
        numpy -> {
          numpy.ifPresent(peer -> comparison.add(peer.psista(papers)));
          Optional<Contender> theirs =
              numpy.map(
                  peer ->
                      comparison.add(fewestToGoal(iterations -> peer.baseline("amp", iterations))));
          comparison.run(results);
          theirs.ifPresent(
              other -> {
                double[] file =
                    Race.best(
                        3,
                        List.of(
                            () -> quick.run(FILE_SLOTS, FILE_BATCH).nanos(),
                            () -> other.run(FILE_SLOTS, FILE_BATCH).nanos()));
                results.add(
                    Target.atLeast(
                        10, "x", "-45 dB: lead over NumPy AMP", comparison.lead(quick, other)));
                results.add(
                    Target.atLeast(
                        1.5, "x", "The same for 10,000 observations", file[1] / file[0]));
              });
        });
    results.add(Target.atLeast(3, "x", "-45 dB: lead over our AMP", comparison.lead(quick, amp)));
    results.add(
        Target.atMost(0, "bytes", "Garbage of one recovery", quick.garbagePerSlot(SCORED_SLOTS)));
  }

  private static <C extends Contender> C fewestToGoal(IntFunction<C> withIterations) {
    return IntStream.rangeClosed(2, MOST_ITERATIONS)
        .mapToObj(withIterations)
        .filter(contender -> contender.choosingAccuracy().reaches(GOAL_DB))
        .findFirst()
        .orElseThrow(() -> new IllegalStateException("No depth reached " + GOAL_DB + " dB."));
  }
}
