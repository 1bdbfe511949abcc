package dev.grantfree.bench;

import static java.util.Objects.requireNonNull;

import dev.grantfree.cell.observer.RunSummary;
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
import org.apache.commons.lang3.ArrayUtils;

/** Live runs, each beside the floor that its host set meanwhile. */
final class RealTimeBench {
  private static final Duration RUN = Duration.ofSeconds(8);

  private static final int TIMED_SLOTS = 400;
  private static final int ROUNDS = 30;
  private static final double HELD_PERCENT = 99;
  private static final double GOAL_DB = -45;

  private record Pace(long slotMicros, long budgetMicros) {
    @Override
    public String toString() {
      return Text.format("%s ms slots, %s ms budget", slotMicros / 1e3, budgetMicros / 1000);
    }
  }

  private static final Pace FASTEST = new Pace(125, 2000);
  private static final List<Pace> PACES =
      List.of(new Pace(1000, 10_000), new Pace(500, 1000), new Pace(250, 2000), FASTEST);

  private RealTimeBench() {}

  static void run(Results results) {
    String shortest = "No slots were held at 99% on time.";
    for (Pace pace : PACES) {
      RunSummary run = live(pace);
      Totals live = run.total();
      long recovery = live.slots().recovery().quantile(0.5).orElse(0);
      if (pace.equals(PACES.get(0))) {
        results.add(
            Target.atMost(
                1.3,
                "x",
                "A recovery in a live default run, over its time alone",
                recovery / nanosAlone(live.choices().get(0).choice())));
      }
      // The default cell's fastest pace needs all of two cores, so its goal is not the floor.
      results.add(onTime(pace.toString(), run, pace.equals(FASTEST) ? 95 : floor(run) - 1));
      results.add(
          Target.atMost(GOAL_DB, "dB", pace + ": NMSE", live.sums().valueOrNaN(Measures.NMSE_DB)));
      if (percentOnTime(run) >= HELD_PERCENT) {
        shortest = "The shortest slots of the default cell held at 99% on time: " + pace + ".";
      }
    }
    RunSummary small = live(FASTEST, "cell.devices=256", "cell.pilot-length=128");
    results.add(onTime("256 devices, 128 symbols, " + FASTEST, small, floor(small) - 1));
    results.notes().add(shortest);
  }

  private static Target onTime(String name, RunSummary run, double leastPercent) {
    return Target.atLeast(
        leastPercent,
        "%",
        Text.format("%s: on time, where the floor is %.2f%%", name, floor(run)),
        percentOnTime(run));
  }

  private static double percentOnTime(RunSummary run) {
    return 100 * run.total().sums().value(Measures.ON_TIME).orElse(0);
  }

  private static double floor(RunSummary run) {
    return 100 * requireNonNull(run.hostFloor());
  }

  private static RunSummary live(Pace pace, String... cell) {
    Scenario scenario =
        Scenario.of(
            ArrayUtils.addAll(
                cell,
                "slot=" + pace.slotMicros + "us",
                "receiver.budget=" + pace.budgetMicros + "us",
                "slots=" + RUN.toNanos() / 1000 / pace.slotMicros,
                "dashboard.port=0"));
    return Run.of(scenario).execute();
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
}
