package dev.grantfree.cell.access;

import static java.util.Objects.requireNonNull;

import dev.grantfree.adapt.barring.Barring;
import dev.grantfree.adapt.barring.EnergyBacklog;
import dev.grantfree.adapt.barring.LoadLimit;
import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.adapt.trainer.TrainingResult;
import dev.grantfree.cell.device.SlotPackets;
import dev.grantfree.cell.stream.ReceiverSetup;
import dev.grantfree.cell.stream.Slot;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.link.TrueUplink;
import dev.grantfree.measure.Outcome;
import dev.grantfree.measure.SlotResult;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.SlotGenerator;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.ActivityMemory;
import dev.grantfree.receiver.SlotPrior;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** One grant-free cell: its air interface, its barring, its memory, and its link to the trainer. */
final class GrantFreeCell implements CellAccess {
  /** The load that barring aims at, for as long as the models and the budget stay the same. */
  private record Aim(Catalogue catalogue, long budgetNanos, double senders) {}

  /** A slot that was on time, and counts from the start of the slot {@code dueAt}. */
  private record Decided(long slot, long dueAt, SlotScore score) {}

  // After a pause, retries get half of what the cell could take, and at least this share of its
  // usual load.
  private static final double LEAST_ROOM = 0.1;

  private final int cell;
  private final TrueUplink truth;
  private final ReceiverSetup receiver;
  private final long slotNanos;
  private final long sustainableNanos;
  private final TrainerLink trainer;
  private final Barring barring;
  private final ActivityMemory memory = new ActivityMemory();
  private final Deque<Decided> notYetDue = new ArrayDeque<>();
  private Catalogue inService;
  private @Nullable Aim aim;
  private @Nullable EnergyBacklog backlog;

  /** The cell is one of {@code cells} that share their workers. */
  GrantFreeCell(
      int cell, TrueUplink truth, ReceiverSetup receiver, int cells, TrainerLink trainer) {
    this.cell = cell;
    this.truth = truth.inCell(cell);
    this.receiver = receiver;
    this.slotNanos = receiver.scenario().slot().toNanos();
    this.sustainableNanos = receiver.pacing().sustainableNanos(cells);
    this.trainer = trainer;
    this.barring = new Barring(receiver.scenario());
    this.inService = receiver.catalogue();
  }

  @Override
  public Barring barring() {
    return barring;
  }

  @Override
  public OnAir transmit(long slot, SlotPackets packets, Conditions conditions, long budgetNanos) {
    long seed = Rng.split(receiver.scenario().seed(), "air", cell, slot);
    Transmission onAir =
        SlotGenerator.transmit(
            truth, packets.senders(), receiver.scenario().onAir(conditions), slot, seed);
    return () -> {
      inService = trainer.catalogueFor(slot, onAir.observation());
      if (barring.auto()) {
        reviseBarring(onAir.observation(), budgetNanos);
      }
      return new Slot(
          cell,
          slot,
          (slot + 1) * slotNanos,
          budgetNanos,
          inService,
          onAir,
          prior(slot, onAir.observation()));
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
    return slotNanos + result.timing().latencyNanos();
  }

  @Override
  public double room(long budgetNanos) {
    double usual = inService.loads().at(inService.loads().usual());
    boolean anyFits =
        inService.entries().stream()
            .anyMatch(entry -> receiver.costs().serviceNanos(entry, usual) <= budgetNanos);
    return Math.max(anyFits ? (loadLimit(budgetNanos) - usual) / 2 : 0, LEAST_ROOM * usual);
  }

  @Override
  public boolean usesEarlierSlots() {
    return inService.belief().traffic().remembered();
  }

  @Override
  public void start() {
    trainer.list();
  }

  @Override
  public boolean holdsUp(long slot) {
    return trainer.holdsUp(slot);
  }

  @Override
  public SlotResult settled(SlotResult result, long dueAt) {
    trainer.settled(result, dueAt);
    if (usesEarlierSlots() && result.outcome() == Outcome.ON_TIME) {
      notYetDue.add(new Decided(result.slot(), dueAt, requireNonNull(result.score())));
    }
    return result;
  }

  @Override
  public void trained(TrainingResult result) {
    trainer.answered(result);
  }

  /**
   * Results that came before their deadline wait for it, so that a run does not depend on how fast
   * they came.
   */
  private SlotPrior prior(long slot, Matrix observation) {
    while (!notYetDue.isEmpty() && notYetDue.getFirst().dueAt() <= slot + 1) {
      Decided due = notYetDue.removeFirst();
      int[] detected = inService.belief().layout().devicesOf(due.score().detected());
      // A false alarm has no payload, so its checksum fails as that of a lost packet does.
      IntPredicate decoded =
          device ->
              due.score().data() == null
                  || (Arrays.binarySearch(due.score().falseAlarms(), device) < 0
                      && Arrays.binarySearch(due.score().lost(), device) < 0);
      memory.decided(inService.belief(), due.slot(), due.dueAt(), detected, decoded);
    }
    return memory.prior(inService.belief(), slot, observation);
  }

  private double loadLimit(long budgetNanos) {
    if (aim == null || !aim.catalogue().equals(inService) || aim.budgetNanos() != budgetNanos) {
      aim =
          new Aim(
              inService,
              budgetNanos,
              LoadLimit.of(inService, receiver.costs(), budgetNanos, sustainableNanos));
    }
    return aim.senders();
  }

  private void reviseBarring(Matrix observation, long budgetNanos) {

    double senders = loadLimit(budgetNanos);
    if (backlog == null) {
      backlog = new EnergyBacklog(inService.belief(), senders);
    }
    barring.aim(senders, backlog.update(observation, inService.conditions(), barring.chance()));
  }
}
