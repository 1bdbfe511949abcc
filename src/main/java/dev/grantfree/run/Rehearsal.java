package dev.grantfree.run;

import com.typesafe.config.ConfigFactory;
import dev.grantfree.cell.CellRunner;
import dev.grantfree.cell.Setup;
import dev.grantfree.control.Workshop;
import dev.grantfree.dashboard.Monitor;
import dev.grantfree.metrics.LiveControls;
import dev.grantfree.metrics.RunInfo;
import dev.grantfree.metrics.RunObserver;
import dev.grantfree.metrics.SlotRecord;
import dev.grantfree.recovery.Kernel;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.TrafficFactory;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Runs one cell until the JIT has compiled its code, and throws the results away. Cold code takes
 * many slots' time, which would cost a real-time run its first deadlines, and the retries of all
 * those packets could swamp the cell.
 */
final class Rehearsal implements RunObserver {
  private static final Duration LONGEST = Duration.ofSeconds(4);
  private static final Duration LONGEST_SLOT = Duration.ofMillis(1);
  private static final Duration WATCH = Duration.ofMillis(600);
  private static final double IDLE_COMPILER_SHARE = 0.1;

  private final LiveControls controls = new LiveControls();
  private final StringBuilder row = new StringBuilder();
  private long watchStart;
  private long compiledAtStart;

  private Rehearsal() {}

  static void play(Setup setup, Kernel kernel) {
    Scenario scenario = rehearsed(setup.scenario());
    Setup rehearsed =
        new Setup(
            scenario,
            setup.uplink(),
            TrafficFactory.create(scenario, unused -> {}),
            new Workshop(scenario, kernel),
            setup.catalogue(),
            setup.costs());
    RunInfo info = new RunInfo(List.of(0), "", scenario.slots(), List.of());
    Rehearsal rehearsal = new Rehearsal();
    // The code of the run's own observers is as cold as the rest.
    try (Monitor standIn = Monitor.unserved(scenario)) {
      RunObserver all = RunObserver.all(List.of(standIn, rehearsal));
      CellRunner.run(rehearsed, info, all, rehearsal.controls);
    }
  }

  @Override
  public void onStart(RunInfo info) {
    startWatch();
    // A machine that cannot hold the slot rate would go on for long.
    CompletableFuture.delayedExecutor(LONGEST.toMillis(), TimeUnit.MILLISECONDS)
        .execute(controls::stop);
  }

  @Override
  public void onSlot(SlotRecord slot) {
    row.setLength(0);
    SlotRows.append(slot, row);
    long watched = System.nanoTime() - watchStart;
    if (watched >= WATCH.toNanos()) {
      if (compiledNanos() - compiledAtStart < IDLE_COMPILER_SHARE * watched) {
        controls.stop();
      }
      startWatch();
    }
  }

  private void startWatch() {
    watchStart = System.nanoTime();
    compiledAtStart = compiledNanos();
  }

  private static long compiledNanos() {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    return compiler != null && compiler.isCompilationTimeMonitoringSupported()
        ? TimeUnit.MILLISECONDS.toNanos(compiler.getTotalCompilationTime())
        : 0;
  }

  /** No longer than the run itself, and with too few retries to swamp the cell. */
  private static Scenario rehearsed(Scenario real) {
    long slotNanos = Math.min(real.slot().toNanos(), LONGEST_SLOT.toNanos());
    long slots = Math.min(real.slots().orElse(Long.MAX_VALUE), LONGEST.toNanos() / slotNanos);
    return real.with(
        ConfigFactory.parseMap(
            Map.ofEntries(
                Map.entry("slot", slotNanos + "ns"),
                Map.entry("slots", slots),
                Map.entry("traffic.model", "bernoulli"),
                Map.entry("traffic.retries", 1),
                Map.entry("traffic.changes", List.of()),
                Map.entry("trainer.every", "1s"),
                Map.entry("receiver.overflow", "drop-oldest"))));
  }
}
