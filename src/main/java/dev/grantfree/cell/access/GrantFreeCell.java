package dev.grantfree.cell.access;

import static java.util.Objects.requireNonNull;

import dev.grantfree.adapt.barring.EnergyBacklog;
import dev.grantfree.adapt.barring.LoadLimit;
import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.cell.context.RunContext;
import dev.grantfree.cell.device.SlotPackets;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.measure.Outcome;
import dev.grantfree.measure.SlotResult;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.SlotGenerator;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.ActivityMemory;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.SlotPrior;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** One grant-free cell: its transmissions, its barring and its memory of earlier slots. */
final class GrantFreeCell extends CellWithReceiver {

  /** A slot that was on time, and counts from the start of the slot {@code dueAt}. */
  private record Decided(long slot, long dueAt, SlotScore score) {}

  // After a pause, retries may use half of the gap between the usual load and the load limit, and
  // at least this share of the usual load.
  private static final double LEAST_ROOM = 0.06;

  private final ActivityMemory memory = new ActivityMemory();
  private final Deque<Decided> notYetDue = new ArrayDeque<>();

  private @Nullable EnergyBacklog backlog;

  GrantFreeCell(int cell, RunContext run, GrantFree radio, TrainerLink trainer) {
    super(cell, run, radio, trainer);
  }

  @Override
  public OnAir transmit(long slot, SlotPackets packets, Conditions conditions, long budgetNanos) {
    long seed = Rng.split(receiver.scenario().seed(), "air", cell, slot);
    Transmission onAir =
        SlotGenerator.transmit(
            truth, packets.senders(), conditionsOnAir.apply(conditions), slot, seed);
    return () -> {
      trainer.saw(slot, onAir.observation());
      if (barring.auto()) {
        reviseBarring(onAir.observation(), budgetNanos);
      }
      return ended(slot, budgetNanos, onAir, prior(slot, onAir.observation()));
    };
  }

  @Override
  public long deliveryNanos(SlotResult result, int position, int device) {
    boolean heard =
        result.outcome() == Outcome.ON_TIME
            && Arrays.binarySearch(requireNonNull(result.score()).lost(), device) < 0;
    return heard ? resultNanos(result) : LOST;
  }

  @Override
  public long resultNanos(SlotResult result) {
    return run.slotNanos() + result.timing().latencyNanos();
  }

  @Override
  public double room(long budgetNanos) {
    Catalogue inService = trainer.inService();
    double usual = inService.loads().at(inService.loads().usual());
    // Retries that used all the time would make more slots late, and so cause more retries.
    long sustainable = receiver.pacing().sustainableNanos(run.cells().size());
    long slotNanos = receiver.scenario().slot().toNanos();
    long nanos = Math.min(budgetNanos, Math.min(slotNanos, sustainable)) / 2;
    boolean anyFits =
        inService.entries().stream()
            .anyMatch(entry -> 2 * receiver.costs().serviceNanos(entry, usual) <= nanos);
    double limit = anyFits ? LoadLimit.of(inService, receiver.costs(), nanos, nanos) : 0;
    return Math.max((limit - usual) / 2, LEAST_ROOM * usual);
  }

  @Override
  public boolean usesEarlierSlots() {
    return belief().traffic().remembered();
  }

  @Override
  public SlotResult settled(SlotResult result, long dueAt) {
    trainer.settled(result, dueAt);
    if (usesEarlierSlots() && result.outcome() == Outcome.ON_TIME) {
      notYetDue.add(new Decided(result.slot(), dueAt, requireNonNull(result.score())));
    }
    return result;
  }

  /**
   * Results that came before their deadline wait for it, so that a run does not depend on how fast
   * they came.
   */
  private SlotPrior prior(long slot, Matrix observation) {
    while (!notYetDue.isEmpty() && notYetDue.getFirst().dueAt() <= slot + 1) {
      Decided due = notYetDue.removeFirst();
      int[] detected = belief().layout().devicesOf(due.score().detected());
      // A false alarm has no payload, so its checksum fails as that of a lost packet does.
      IntPredicate decoded =
          device ->
              due.score().data() == null
                  || (Arrays.binarySearch(due.score().falseAlarms(), device) < 0
                      && Arrays.binarySearch(due.score().lost(), device) < 0);
      memory.decided(belief(), due.slot(), due.dueAt(), detected, decoded);
    }
    return memory.prior(belief(), slot, observation);
  }

  private ReceiverBelief belief() {
    return trainer.inService().belief();
  }

  private void reviseBarring(Matrix observation, long budgetNanos) {
    double senders = loadLimit(budgetNanos);
    if (backlog == null) {
      backlog = new EnergyBacklog(belief(), senders);
    }
    barring.aim(
        senders, backlog.update(observation, trainer.inService().conditions(), barring.chance()));
  }
}
