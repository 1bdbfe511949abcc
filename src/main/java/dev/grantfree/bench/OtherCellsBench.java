package dev.grantfree.bench;

import static dev.grantfree.receiver.kernel.KernelKind.DIRECT;
import static dev.grantfree.receiver.kernel.KernelKind.GRAM;
import static dev.grantfree.receiver.kernel.KernelKind.REFERENCE;
import static java.util.Objects.requireNonNull;

import dev.grantfree.receiver.Schedule;
import dev.grantfree.receiver.ThresholdRule;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.Model;
import dev.grantfree.receiver.unfolded.training.FastRecipe;
import java.util.List;
import java.util.Optional;

/** The paper's small system, a cell too large for a Gram matrix, and one with four antennas. */
final class OtherCellsBench {
  private static final int AMP_ITERATIONS = 10;
  private static final int FISTA_ITERATIONS = 100;

  private OtherCellsBench() {}

  static void small(Results results) {
    BenchCell cell = new BenchCell(256, 128, 1, 0.05, 1024);
    TimedComparison comparison = new TimedComparison(cell, cell.slots.size());
    Model papers = train(cell, GRAM, cell.papersSchedule());
    for (KernelKind kind : List.of(GRAM, DIRECT)) {
      comparison.add(OwnContender.of(cell, kind, papers));
    }
    addRefittedAndBaselines(comparison, cell);
    comparison.run(results);
  }

  static void large(Results results) {
    BenchCell cell = new BenchCell(16_384, 1024, 1, 0.003, TimedComparison.BATCH);
    TimedComparison comparison = new TimedComparison(cell, cell.slots.size());
    Model listed =
        train(cell, DIRECT, new Schedule(3, SketchKind.SHORTLIST, 392, 3)).withRefitRounds(4);
    Contender exact =
        comparison.add(OwnContender.of(cell, DIRECT, train(cell, DIRECT, Schedule.exact(6))));
    Contender swept = comparison.add(OwnContender.of(cell, DIRECT, refitted(cell, DIRECT)));
    Contender shortlisted = comparison.add(OwnContender.of(cell, DIRECT, listed));
    comparison.add(OwnContender.baseline(cell, DIRECT, "amp", AMP_ITERATIONS));
    comparison.add(OwnContender.baseline(cell, DIRECT, "oracle", 1));
    comparison.run(results);

    results
        .targets()
        .add(
            Target.atMost(
                1.0 / 3,
                "x",
                "16,384 devices: time with a shortlist over that without",
                comparison.lead(swept, shortlisted)));

    // Alone in its batch, a slot reads one float of the matrix for each multiply-add.
    ContenderResult row = comparison.row(exact);
    double bytesPerSecond =
        requireNonNull(row.multiplyAdds()) * Float.BYTES / row.singleMicros() * 1e6;
    double share = 100 * bytesPerSecond / results.limits().bytesPerSecond();
    results
        .targets()
        .add(Target.atLeast(70, "%", "direct, 16,384 devices: of memory bandwidth", share));
  }

  static void antennas(Results results) {
    BenchCell cell = new BenchCell(1024, 256, 4, 0.05, TimedComparison.BATCH);
    TimedComparison comparison = new TimedComparison(cell, cell.slots.size());
    Model papers = train(cell, GRAM, cell.papersSchedule());
    Contender onGram = comparison.add(OwnContender.of(cell, GRAM, papers));
    Contender onDirect = comparison.add(OwnContender.of(cell, DIRECT, papers));
    comparison.add(OwnContender.of(cell, REFERENCE, papers));
    addRefittedAndBaselines(comparison, cell);
    Optional<NumpyPeer> numpy = NumpyPeer.start(cell);
    Optional<Contender> peer = numpy.map(running -> comparison.add(running.psista(papers)));
    try {
      comparison.run(results);
    } finally {
      numpy.ifPresent(NumpyPeer::close);
    }
    if (peer.isPresent()) {
      for (Contender ours : List.of(onGram, onDirect)) {
        String work = "4 antennas, P=2 T=40 on " + ours.engine() + ": lead over NumPy";
        results.targets().add(Target.atLeast(3, "x", work, comparison.lead(ours, peer.get())));
      }
    }
  }

  static void addSlowBaselines(TimedComparison comparison, BenchCell cell) {
    comparison.add(OwnContender.baseline(cell, GRAM, "fista", FISTA_ITERATIONS));
    comparison.add(OwnContender.baseline(cell, GRAM, "omp", cell.uplink.pilotLength() / 2));
    comparison.add(OwnContender.baseline(cell, GRAM, "oracle", 1));
  }

  private static void addRefittedAndBaselines(TimedComparison comparison, BenchCell cell) {
    comparison.add(OwnContender.of(cell, GRAM, refitted(cell, GRAM)));
    comparison.add(OwnContender.baseline(cell, GRAM, "amp", AMP_ITERATIONS));
    addSlowBaselines(comparison, cell);
  }

  private static Model refitted(BenchCell cell, KernelKind kind) {
    return train(cell, kind, Schedule.exact(3)).withRefitRounds(Model.DEFAULT_REFIT_ROUNDS);
  }

  static Model train(BenchCell cell, KernelKind kind, Schedule schedule) {
    return FastRecipe.train(schedule, ThresholdRule.RESIDUAL, cell.setting(kind));
  }
}
