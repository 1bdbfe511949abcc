package dev.grantfree.cell.access;

import akka.NotUsed;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import akka.stream.javadsl.Flow;
import dev.grantfree.adapt.trainer.TrainingRequest;
import dev.grantfree.cell.context.RunContext;
import dev.grantfree.cell.stream.ReceiverSetup;
import dev.grantfree.cell.stream.StationOutput;
import dev.grantfree.core.Rng;
import dev.grantfree.measure.CellTally;
import dev.grantfree.measure.SlotResult;
import dev.grantfree.scenario.RandomAccessSettings;
import dev.grantfree.scenario.Scenario;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/**
 * Devices contend with preambles, as in 3GPP TR 37.868. There is no signal to recover, so each
 * station decides its own slots.
 *
 * @param twoStep whether the payload goes with the preamble
 */
record RandomAccess(Scenario scenario, boolean twoStep) implements AccessScheme {
  @Override
  public long period() {
    return procedure().period().dividedBy(scenario.slot());
  }

  @Override
  public long slotsUntilOverdue(long budgetNanos) {
    return overdueSlots();
  }

  /** The backoff starts at the end of the response window, which may lie within a slot. */
  @Override
  public long backoff(Rng rng) {
    double nanos = windowEndNanos() + rng.nextDouble() * procedure().backoff().toNanos();
    return slots(nanos) - overdueSlots();
  }

  @Override
  public long longestBackoff() {
    return slots((double) procedure().backoff().toNanos());
  }

  @Override
  public int retries() {
    return procedure().tries() - 1;
  }

  @Override
  public CellAccess open(
      int cell, RunContext run, CellTally tally, Consumer<TrainingRequest> trainer) {
    return new RandomAccessCell(cell, run, new Procedure(procedure(), twoStep), period());
  }

  @Override
  public Flow<StationOutput, SlotResult, NotUsed> stream(RunContext run, Executor workers) {
    return Flow.of(StationOutput.class)
        .collectType(StationOutput.Decided.class)
        .map(StationOutput.Decided::result);
  }

  @Override
  public Behavior<Trainer.Command> trainer() {
    return Behaviors.empty();
  }

  @Override
  public Optional<ReceiverSetup> recovery() {
    return Optional.empty();
  }

  private RandomAccessSettings procedure() {
    return scenario.access().procedure();
  }

  private long overdueSlots() {
    return slots(windowEndNanos());
  }

  private double windowEndNanos() {
    return (double) procedure().responseDelay().plus(procedure().responseWindow()).toNanos();
  }

  /** Rounded up, and at least one. */
  private long slots(double nanos) {
    return Math.max(1, (long) Math.ceil(nanos / scenario.slot().toNanos()));
  }
}
