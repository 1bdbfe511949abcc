package dev.grantfree.cell.stream;

import akka.stream.Attributes;
import akka.stream.BidiShape;
import akka.stream.Inlet;
import akka.stream.Outlet;
import akka.stream.stage.AbstractInHandler;
import akka.stream.stage.AbstractOutHandler;
import akka.stream.stage.GraphStage;
import akka.stream.stage.GraphStageLogic;
import dev.grantfree.measure.SlotResult;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;

/**
 * The stream's queue. On the way out it asks for slots while it has room, and gives a batch when a
 * worker asks for one. On the way back it turns recoveries, and its own drops, into results. Akka's
 * buffers would not do: they keep no queue for each cell, and do not report what they drop.
 */
final class QueueStage
    extends GraphStage<
        BidiShape<StationOutput, List<RecoveryTask>, List<RecoveryTask.Done>, SlotResult>> {
  private final Inlet<StationOutput> slots = Inlet.create("slots");
  private final Outlet<List<RecoveryTask>> batches = Outlet.create("batches");
  private final Inlet<List<RecoveryTask.Done>> recovered = Inlet.create("recovered");
  private final Outlet<SlotResult> results = Outlet.create("results");
  private final Scheduler scheduler;
  private final Queue<SlotResult> decided;

  /** It can be run once. The scheduler puts its results into {@code decided}. */
  QueueStage(Scheduler scheduler, Queue<SlotResult> decided) {
    this.scheduler = scheduler;
    this.decided = decided;
  }

  @Override
  public BidiShape<StationOutput, List<RecoveryTask>, List<RecoveryTask.Done>, SlotResult> shape() {
    return BidiShape.of(slots, batches, recovered, results);
  }

  @Override
  public GraphStageLogic createLogic(Attributes attributes) {
    return new Logic();
  }

  private final class Logic extends GraphStageLogic {
    Logic() {
      super(shape());
      onElement(
          slots,
          output -> {
            if (output instanceof StationOutput.Decided done) {
              decided.add(done.result());
            }
            scheduler.accept(output);
          });
      onElement(recovered, batch -> batch.forEach(scheduler::finished));
      onDemand(batches);
      onDemand(results);
    }

    private void serve() {
      List<RecoveryTask> batch = isAvailable(batches) ? scheduler.nextBatch() : List.of();
      if (!batch.isEmpty()) {
        push(batches, batch);
      }
      if (isAvailable(results) && !decided.isEmpty()) {
        push(results, decided.remove());
      }
      if (!hasBeenPulled(recovered)) {
        pull(recovered);
      }
      if (!hasBeenPulled(slots) && decided.isEmpty() && scheduler.hasRoom()) {
        pull(slots);
      }
    }

    private <T> void onElement(Inlet<T> inlet, Consumer<T> action) {
      setHandler(
          inlet,
          new AbstractInHandler() {
            @Override
            public void onPush() {
              action.accept(grab(inlet));
              serve();
            }
          });
    }

    private void onDemand(Outlet<?> outlet) {
      setHandler(
          outlet,
          new AbstractOutHandler() {
            @Override
            public void onPull() {
              serve();
            }
          });
    }
  }
}
