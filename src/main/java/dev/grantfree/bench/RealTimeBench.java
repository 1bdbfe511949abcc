package dev.grantfree.bench;

import dev.grantfree.core.Text;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.Totals;
import dev.grantfree.receiver.Choice;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/**
 * Live runs of the default cell, each beside an empty loop that only has to wake for the same
 * ticks.
 */
final class RealTimeBench {
  private static final Duration RUN = Duration.ofSeconds(8);
  private static final Duration EMPTY_LOOP = Duration.ofSeconds(4);
  private static final int TIMED_SLOTS = 400;
  private static final int ROUNDS = 30;
  private static final double HELD_PERCENT = 99;
  private static final double GOAL_DB = -45;

  /** {@code leastPercent} is on time; if NaN, it is a point below the empty loop's. */
  private record Pace(long slotMicros, long budgetMicros, double leastPercent) {}

  private static final List<Pace> PACES =
      List.of(
          new Pace(1000, 10_000, Double.NaN),
          new Pace(500, 1000, Double.NaN),
          new Pace(250, 2000, Double.NaN),
          new Pace(125, 2000, 95));

  private RealTimeBench() {}

  static void run(Results results) {
    String shortest = "No slots were held at 99% on time.";
    for (Pace pace : PACES) {
      Totals live = live(pace);
      long recovery = live.slots().recovery().quantile(0.5).orElse(0);
      if (pace.equals(PACES.get(0))) {
        results.add(
            Target.atMost(
                1.3,
                "x",
                "A recovery in a live default run, over its time alone",
                recovery / nanosAlone(live.choices().get(0).choice())));
      }
      double floor = percentOfEmptyLoop(pace, recovery);
      double onTime = 100 * live.sums().value(Measures.ON_TIME).orElse(0);
      double nmseDb = live.sums().valueOrNaN(Measures.NMSE_DB);
      String name =
          Text.format("%s ms slots, %s ms budget", pace.slotMicros / 1e3, pace.budgetMicros / 1000);
      results.add(
          Target.atLeast(
              Double.isNaN(pace.leastPercent) ? floor - 1 : pace.leastPercent,
              "%",
              Text.format("%s: on time, where an empty loop has %.2f%%", name, floor),
              onTime));
      results.add(Target.atMost(GOAL_DB, "dB", name + ": NMSE", nmseDb));
      if (onTime >= HELD_PERCENT) {
        shortest =
            Text.format(
                "The shortest slots held at 99%% on time: %s. An empty loop missed %.2f%% of those ticks.",
                name, 100 - floor);
      }
    }
    results.notes().add(shortest);
  }

  private static Totals live(Pace pace) {
    Scenario scenario =
        Scenario.of(
            "slot=" + pace.slotMicros + "us",
            "receiver.budget=" + pace.budgetMicros + "us",
            "slots=" + RUN.toNanos() / 1000 / pace.slotMicros,
            "dashboard.port=0");
    return Run.of(scenario).execute().total();
  }

  private static double nanosAlone(Choice choice) {
    BenchCell cell = BenchCell.defaultCell(TIMED_SLOTS);
    Configuration used =
        cell.candidates().stream()
            .filter(one -> one.choice().equals(choice))
            .findFirst()
            .orElseThrow();
    Contender alone = OwnContender.of(cell, KernelKind.AUTO, used);
    return Race.best(ROUNDS, List.of(() -> alone.run(TIMED_SLOTS, 1).nanos()))[0];
  }

  /** The ticks at which a thread wakes early enough to leave time for one recovery. */
  private static double percentOfEmptyLoop(Pace pace, long recoveryNanos) {
    long ticks = EMPTY_LOOP.toNanos() / 1000 / pace.slotMicros;
    long start = System.nanoTime();
    long inTime = 0;
    for (long tick = 1; tick <= ticks; tick++) {
      long due = start + tick * pace.slotMicros * 1000;
      for (long wait = due - System.nanoTime(); wait > 0; wait = due - System.nanoTime()) {
        LockSupport.parkNanos(wait);
      }
      inTime += System.nanoTime() - due + recoveryNanos <= pace.budgetMicros * 1000 ? 1 : 0;
    }
    return 100.0 * inTime / ticks;
  }
}
