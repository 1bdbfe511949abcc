package dev.grantfree.cell.access;

import akka.NotUsed;
import akka.actor.typed.Behavior;
import akka.stream.javadsl.Flow;
import dev.grantfree.adapt.catalogue.TrainingProgress;
import dev.grantfree.adapt.trainer.TrainingRequest;
import dev.grantfree.cell.context.RunContext;
import dev.grantfree.cell.stream.ReceiverSetup;
import dev.grantfree.cell.stream.StationOutput;
import dev.grantfree.core.Rng;
import dev.grantfree.measure.CellTally;
import dev.grantfree.measure.SlotResult;
import dev.grantfree.measure.Totals;
import dev.grantfree.scenario.Scenario;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/**
 * How a packet gets through: when a device may send, what the base station makes of a slot, and
 * when a lost packet is tried again. All cells of a run share one scheme.
 */
public sealed interface AccessScheme permits GrantFree, RandomAccess {

  /** The scenario's scheme, with all training that it needs before the first slot. */
  static AccessScheme prepare(Scenario scenario, TrainingProgress progress) {
    return scenario.access().recovers()
        ? of(ReceiverSetup.prepare(scenario, progress))
        : new RandomAccess(scenario, Optional.empty());
  }

  /** The scheme of a scenario that has a signal. */
  static AccessScheme of(ReceiverSetup receiver) {
    GrantFree radio = GrantFree.of(receiver);
    return receiver.scenario().access().hasPreambles()
        ? new RandomAccess(receiver.scenario(), Optional.of(radio))
        : radio;
  }

  /** Devices send only in slots that are a multiple of this. */
  long period();

  /** The slots from sending a packet until its device knows that it is lost. */
  long slotsUntilOverdue(long budgetNanos);

  /** Draws the slots for which a device then waits. */
  long backoff(int device, Rng rng);

  long longestBackoff();

  /** Further tries before a packet is abandoned. */
  int retries(int device);

  /** The slots in a row in which a device sends each try, unless it is acknowledged before. */
  default int repetitions(int device) {
    return 1;
  }

  /** Creates the state of the base station of {@code cell}. */
  CellAccess open(int cell, RunContext run, CellTally tally, Consumer<TrainingRequest> trainer);

  /** The flow from all stations' slots to their results. It can be run once. */
  Flow<StationOutput, SlotResult, NotUsed> stream(RunContext run, Executor workers);

  /** The actor that answers the cells' training requests. */
  Behavior<Trainer.Command> trainer();

  /** Why a finished run's figures may mislead. */
  default List<String> warnings(Totals results) {
    return List.of();
  }

  /** The sparse-recovery receiver; empty for a scheme without one. */
  Optional<ReceiverSetup> recovery();
}
