package dev.grantfree.cell;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import dev.grantfree.cell.access.RunSetup;
import dev.grantfree.cell.access.Trainer;
import dev.grantfree.cell.clock.WallClock;
import dev.grantfree.cell.context.Incidents;
import dev.grantfree.cell.context.LatenessDiagnosis;
import dev.grantfree.cell.context.RunContext;
import dev.grantfree.cell.observer.LiveControls;
import dev.grantfree.cell.observer.RunInfo;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.measure.Rings;
import dev.grantfree.scenario.Scenario;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import org.slf4j.LoggerFactory;

/** Runs cells from their first slot to their last, in an actor system of their own. */
public final class CellRunner {
  /** Stopping a million actors takes long, and no result depends on it. */
  private static final Duration LONGEST_SHUTDOWN = Duration.ofSeconds(1);

  private CellRunner() {}

  /**
   * Blocks until the cells of {@code info} are done. An interrupt acts as {@link
   * LiveControls#stop}.
   */
  public static RunSummary run(
      RunSetup setup, RunInfo info, RunObserver observer, LiveControls controls) {
    return run(setup, info, observer, controls, setup.scheme().trainer());
  }

  static RunSummary run(
      RunSetup setup,
      RunInfo info,
      RunObserver observer,
      LiveControls controls,
      Behavior<Trainer.Command> trainer) {
    Scenario scenario = setup.scenario();
    Rings rings =
        setup
            .scheme()
            .recovery()
            .flatMap(any -> scenario.cell().placement(scenario.seed()))
            .map(Rings::of)
            .orElse(Rings.NONE);
    CompletableFuture<RunSummary> outcome = new CompletableFuture<>();
    AkkaPreload.await();
    // SLF4J complains on the screen if Akka's threads log while it is still starting.
    LoggerFactory.getILoggerFactory();
    LatenessDiagnosis lateness = new LatenessDiagnosis();
    long budgetNanos = scenario.receiver().budget().toNanos();
    RunObserver all =
        observer.andThen(RunObserver.ofSlots(slot -> lateness.settled(slot.result(), budgetNanos)));
    try (WallClock clock = new WallClock()) {
      RunContext run =
          new RunContext(
              scenario,
              info.cells(),
              all,
              controls,
              clock,
              rings,
              new Incidents(),
              lateness,
              info.listsPackets());
      // On another thread, as an interrupt would break off Akka's start with a stack trace.
      ActorSystem<Network.Command> system =
          CompletableFuture.supplyAsync(
                  () ->
                      ActorSystem.create(
                          Network.create(setup, run, info, trainer, outcome),
                          "grantfree",
                          Dispatchers.of(run).systemSetup()),
                  task -> new Thread(task, "grantfree-start").start())
              .join();
      try {
        controls.whenStopped(() -> system.tell(new Network.Stopping()));
        // Akka ends the system on a fatal error, which is nearly always a full heap.
        var unused =
            system
                .getWhenTerminated()
                .thenRun(
                    () ->
                        outcome.completeExceptionally(
                            new IllegalStateException(
                                "The cells stopped unexpectedly. If memory ran out, give Java more, as in JAVA_OPTS=-Xmx8g.")));
        return await(outcome, controls);
      } finally {
        ActorSystems.stop(system, LONGEST_SHUTDOWN);
      }
    }
  }

  private static RunSummary await(CompletableFuture<RunSummary> outcome, LiveControls controls) {
    try {
      return outcome.get();
    } catch (InterruptedException interrupt) {
      controls.stop();
      Thread.currentThread().interrupt();
      return outcome.join();
    } catch (ExecutionException failure) {
      throw failure.getCause() instanceof RuntimeException cause
          ? cause
          : new CompletionException(failure.getCause());
    }
  }
}
