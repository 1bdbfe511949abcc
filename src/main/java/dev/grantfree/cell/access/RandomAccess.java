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
import dev.grantfree.measure.Totals;
import dev.grantfree.scenario.AccessKind;
import dev.grantfree.scenario.RandomAccessSettings;
import dev.grantfree.scenario.Scenario;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/**
 * Devices contend with preambles, as in 3GPP TR 37.868.
 *
 * @param signal the radio and the receiver that the preambles pass through; if empty, each station
 *     decides its own slots by chance
 */
record RandomAccess(Scenario scenario, Optional<GrantFree> signal) implements AccessScheme {
  @Override
  public long period() {
    return scenario.access().period(scenario.slot());
  }

  @Override
  public long slotsUntilOverdue(long budgetNanos) {
    return overdueSlots();
  }

  /** The backoff starts at the end of the response window, which may lie within a slot. */
  @Override
  public long backoff(int device, Rng rng) {
    double nanos = windowEndNanos() + rng.nextDouble() * procedure().backoff().toNanos();
    return slots(nanos) - overdueSlots();
  }

  @Override
  public long longestBackoff() {
    return slots((double) procedure().backoff().toNanos());
  }

  @Override
  public int retries(int device) {
    return procedure().tries() - 1;
  }

  @Override
  public CellAccess open(
      int cell, RunContext run, CellTally tally, Consumer<TrainingRequest> trainer) {
    Procedure procedure =
        new Procedure(procedure(), scenario.access().scheme() == AccessKind.TWO_STEP);
    return signal
        .<CellAccess>map(
            radio ->
                new PreambleCell(
                    cell,
                    run,
                    procedure,
                    radio,
                    new TrainerLink(cell, run, radio.receiver(), tally, trainer)))
        .orElseGet(() -> new RandomAccessCell(cell, run, procedure, period()));
  }

  @Override
  public Flow<StationOutput, SlotResult, NotUsed> stream(RunContext run, Executor workers) {
    if (signal.isPresent()) {
      return signal.get().stream(run, workers);
    }
    return Flow.of(StationOutput.class)
        .collectType(StationOutput.Decided.class)
        .map(StationOutput.Decided::result);
  }

  @Override
  public Behavior<Trainer.Command> trainer() {
    return signal.map(GrantFree::trainer).orElseGet(Behaviors::empty);
  }

  @Override
  public Optional<ReceiverSetup> recovery() {
    return signal.map(GrantFree::receiver);
  }

  @Override
  public List<String> warnings(Totals results) {
    return signal.map(radio -> radio.warnings(results)).orElse(List.of());
  }

  private RandomAccessSettings procedure() {
    return scenario.access().procedure();
  }

  private long overdueSlots() {
    return slots(windowEndNanos());
  }

  private double windowEndNanos() {
    return (double) procedure().windowEnd().toNanos();
  }

  /** Rounded up, and at least one. */
  private long slots(double nanos) {
    return Math.max(1, (long) Math.ceil(nanos / scenario.slot().toNanos()));
  }
}
