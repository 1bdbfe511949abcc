package dev.grantfree.bench;

import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.core.Text;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import java.util.List;

/** Whole virtual runs of the default cell, with actors, air interface and scoring. */
final class RunBench {
  private static final int ROUNDS = 7;
  private static final int SLOTS = 4000;
  private static final int LAYERS = 3;
  private static final int TIMED_RECOVERIES = 2000;

  // The runners, in the order of their turns.
  private static final int ALONE = 0;
  private static final int TWO_WORKERS = 1;
  private static final int ONE_THREAD = 2;
  private static final int WATCHED = 3;

  private RunBench() {}

  static void run(Results results) {
    Scenario quiet =
        Scenario.of(
            "clock=virtual",
            "slots=" + SLOTS,
            "threads=1",
            "trainer.enabled=off",
            "dashboard.enabled=off",
            "dashboard.port=0",
            "receiver.period=1",
            "receiver.layers=" + LAYERS,
            "receiver.refit=" + DetectorFactory.DEFAULT_REFIT_ROUNDS);
    Contender alone = OtherCellsBench.refitted(BenchCell.defaultCell(TIMED_RECOVERIES), LAYERS);
    Race race =
        Race.run(
            ROUNDS,
            List.of(
                () -> alone.run(TIMED_RECOVERIES, 1).nanos(),
                () -> nanosPerSlot(Run.of(quiet.with("threads", "2")).execute()),
                () -> nanosPerSlot(Run.of(quiet).execute()),
                () -> nanosPerSlot(watched(quiet.with("dashboard.enabled", "on")))));

    results.add(
        Target.atMost(
            2,
            "x",
            "A virtual run on one thread, over its recovery time",
            race.ratio(ONE_THREAD, ALONE)));
    results
        .notes()
        .add(
            Text.format(
                "A slot takes %.0f us to recover alone; in a virtual run %.0f us on one thread, %.0f us with two workers, and %.0f us on one with a dashboard.",
                race.median(ALONE) / 1e3,
                race.median(ONE_THREAD) / 1e3,
                race.median(TWO_WORKERS) / 1e3,
                race.median(WATCHED) / 1e3));
  }

  private static RunSummary watched(Scenario scenario) {
    try (OpenTab tab = new OpenTab()) {
      RunSummary summary = Run.of(scenario).notifying(tab::hear).execute();
      if (tab.answers() == 0) {
        throw new IllegalStateException("The dashboard never answered the benchmark.");
      }
      return summary;
    }
  }

  private static double nanosPerSlot(RunSummary summary) {
    return (double) summary.wallNanos() / SLOTS;
  }
}
