package dev.grantfree.bench;

import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.IstaConfiguration;
import dev.grantfree.receiver.unfolded.model.Schedule;
import java.util.stream.Stream;

/** The paper's small system, a cell too large for a Gram matrix, and one with four antennas. */
final class OtherCellsBench {
  private static final int AMP_ITERATIONS = 10;
  private static final int LAYERS = 3;

  private OtherCellsBench() {}

  static void small(Results results) {
    race(new BenchCell("256 x 128", "cell { devices = 256, pilot-length = 128 }", 1024), results);
  }

  static void antennas(Results results) {
    race(
        new BenchCell(
            "1024 x 256, 4 antennas",
            "cell { pilot-length = 256, antennas = 4, channel = rayleigh }",
            TimedComparison.BATCH),
        results);
  }

  static void large(Results results) {
    BenchCell cell =
        new BenchCell(
            "16384 x 1024",
            "cell { devices = 16384, pilot-length = 1024 }, traffic.activity = 0.003",
            TimedComparison.BATCH);
    race(
        cell,
        results,
        OwnContender.of(
            cell,
            KernelKind.AUTO,
            IstaConfiguration.learned(new Schedule(3, SketchKind.SHORTLIST, 392, LAYERS), 4)));
  }

  static OwnContender refitted(BenchCell cell, int layers) {
    return OwnContender.of(
        cell,
        KernelKind.AUTO,
        IstaConfiguration.learned(Schedule.exact(layers), DetectorFactory.DEFAULT_REFIT_ROUNDS));
  }

  /** Baselines that have no iterations to set. */
  static void addOthers(TimedComparison comparison, BenchCell cell, String... names) {
    Stream.of(names)
        .forEach(name -> comparison.add(OwnContender.baseline(cell, KernelKind.AUTO, name, 1)));
  }

  private static void race(BenchCell cell, Results results, Contender... more) {
    TimedComparison comparison = new TimedComparison(cell, cell.slots.size());
    Stream.of(more).forEach(comparison::add);
    comparison.add(refitted(cell, LAYERS));
    comparison.add(OwnContender.baseline(cell, KernelKind.AUTO, "amp", AMP_ITERATIONS));
    addOthers(comparison, cell, "oracle");
    comparison.run(results);
  }
}
