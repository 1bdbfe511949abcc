package dev.grantfree.run;

import com.typesafe.config.ConfigFactory;
import dev.grantfree.adapt.trainer.CatalogueTrainer;
import dev.grantfree.cell.CellRunner;
import dev.grantfree.cell.access.AccessScheme;
import dev.grantfree.cell.access.RunSetup;
import dev.grantfree.cell.observer.LiveControls;
import dev.grantfree.cell.observer.RunEvent;
import dev.grantfree.cell.observer.RunInfo;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.cell.stream.ReceiverSetup;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.TrafficFactory;
import dev.grantfree.view.dashboard.Monitor;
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
 *
 * <p>It goes in short acts, each a whole run. The JIT discards compiled code when it first meets
 * the end or the start of a run, so one long act would leave the real run cold again.
 */
final class JitWarmUp {
  private static final Duration LONGEST = Duration.ofSeconds(4);
  // Short slots leave the compiler less of the machine, and bear it least.
  private static final Duration LONGEST_FOR_SHORT_SLOTS = Duration.ofSeconds(10);
  private static final Duration SHORT_RUN = Duration.ofSeconds(1);
  private static final Duration LONGEST_SLOT = Duration.ofMillis(1);
  private static final double IDLE_COMPILER_SHARE = 0.1;

  private JitWarmUp() {}

  static void run(ReceiverSetup setup) {
    Scenario scenario = shortened(setup.scenario());
    ReceiverSetup receiver =
        new ReceiverSetup(
            scenario,
            new CatalogueTrainer(scenario, setup.catalogue().belief().operators()),
            setup.catalogue(),
            setup.costs());
    RunSetup shortened =
        new RunSetup(
            scenario, TrafficFactory.create(scenario, unused -> {}), AccessScheme.of(receiver));
    boolean brief = isBrief(setup.scenario());
    Duration longest =
        scenario.slot().compareTo(LONGEST_SLOT) < 0 ? LONGEST_FOR_SHORT_SLOTS : LONGEST;
    long start = System.nanoTime();
    long compiled;
    do {
      compiled = shortRun(shortened);
    } while (!brief
        && compiled > IDLE_COMPILER_SHARE * SHORT_RUN.toNanos()
        && System.nanoTime() - start < longest.toNanos());
    if (!brief) {
      HeapWarmUp.run();
    }
  }

  /** A run that is over within an act is not worth a longer wait. */
  static boolean isBrief(Scenario real) {
    return real.slots().orElse(Long.MAX_VALUE) <= SHORT_RUN.toNanos() / real.slot().toNanos();
  }

  /** Returns the time for which the JIT was at work meanwhile. */
  private static long shortRun(RunSetup setup) {
    long compiledBefore = compiledNanos();
    RunInfo info = new RunInfo(List.of(0), "", setup.scenario().slots(), List.of(), false);
    LiveControls controls = new LiveControls();
    // The code of the run's own observers is as cold as the rest.
    try (Monitor standIn = Monitor.unserved(setup.scenario());
        BackgroundObserver outputs =
            new BackgroundObserver(
                RunObserver.ofSlots(slot -> SlotRows.append(slot, new StringBuilder()))
                    .andThen(standIn))) {
      // Wrapped as in the real run, or the JIT would discard the station's code at its first slot.
      RunObserver all = outputs.andThen(event -> stopIfTooSlow(event, controls));
      RunSummary summary = CellRunner.run(setup, info, all, controls);
      // The run's folder words one every few seconds.
      var unused = SummaryJson.of(setup.scenario(), summary);
    }
    return compiledNanos() - compiledBefore;
  }

  private static long compiledNanos() {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    return compiler != null && compiler.isCompilationTimeMonitoringSupported()
        ? TimeUnit.MILLISECONDS.toNanos(compiler.getTotalCompilationTime())
        : 0;
  }

  /** No longer than the run itself, and with too few retries to swamp the cell. */
  private static Scenario shortened(Scenario real) {
    long slotNanos = Math.min(real.slot().toNanos(), LONGEST_SLOT.toNanos());
    long slots = Math.min(real.slots().orElse(Long.MAX_VALUE), SHORT_RUN.toNanos() / slotNanos);
    return real.with(
        ConfigFactory.parseMap(
            Map.ofEntries(
                Map.entry("slot", slotNanos + "ns"),
                Map.entry("slots", slots),
                Map.entry("traffic.model", "bernoulli"),
                Map.entry("traffic.retries", 1),
                Map.entry("traffic.changes", List.of()),
                Map.entry("trainer.every", SHORT_RUN.dividedBy(3).toMillis() + "ms"),
                Map.entry("receiver.overflow", "drop-oldest"))));
  }

  /** Ends a short run that cannot keep the slot rate. */
  private static void stopIfTooSlow(RunEvent event, LiveControls controls) {
    if (event instanceof RunEvent.Started) {
      CompletableFuture.delayedExecutor(2 * SHORT_RUN.toMillis(), TimeUnit.MILLISECONDS)
          .execute(controls::stop);
    }
  }
}
