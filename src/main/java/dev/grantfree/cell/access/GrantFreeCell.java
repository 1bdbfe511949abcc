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
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.SlotGenerator;
import dev.grantfree.radio.Transmission;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One grant-free cell: its air interface, its barring, and its link to the trainer. */
final class GrantFreeCell implements CellAccess {
  /** The load that barring aims at, for as long as the models and the budget stay the same. */
  private record Aim(Catalogue catalogue, long budgetNanos, double senders) {}

  private final int cell;
  private final TrueUplink truth;
  private final ReceiverSetup receiver;
  private final long slotNanos;
  private final long sustainableNanos;
  private final TrainerLink trainer;
  private final Barring barring;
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
  }

  @Override
  public Barring barring() {
    return barring;
  }

  @Override
  public OnAir transmit(long slot, SlotPackets packets, Conditions conditions, long budgetNanos) {
    long seed = Rng.split(receiver.scenario().seed(), "air", cell, slot);
    Transmission onAir = SlotGenerator.transmit(truth, packets.senders(), conditions, slot, seed);
    return () -> {
      Catalogue catalogue = trainer.catalogueFor(slot, onAir.observation());
      if (barring.auto()) {
        reviseBarring(onAir.observation(), catalogue, budgetNanos);
      }
      return new Slot(cell, slot, (slot + 1) * slotNanos, budgetNanos, catalogue, onAir);
    };
  }

  @Override
  public long deliveryNanos(SlotResult result, int position, int device) {
    boolean heard =
        result.outcome() == Outcome.ON_TIME
            && Arrays.binarySearch(requireNonNull(result.score()).lost(), device) < 0;
    return heard ? slotNanos + result.timing().latencyNanos() : LOST;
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
  public void settled(SlotResult result, long dueAt) {
    int[] detected = result.score() == null ? new int[0] : result.score().detected();
    trainer.settled(result.slot(), dueAt, result.usualEntry(), detected);
  }

  @Override
  public void trained(TrainingResult result) {
    trainer.answered(result);
  }

  private void reviseBarring(Matrix observation, Catalogue catalogue, long budgetNanos) {
    if (aim == null || !aim.catalogue().equals(catalogue) || aim.budgetNanos() != budgetNanos) {
      aim =
          new Aim(
              catalogue,
              budgetNanos,
              LoadLimit.of(catalogue, receiver.costs(), budgetNanos, sustainableNanos));
    }
    if (backlog == null) {
      backlog = new EnergyBacklog(catalogue.belief(), aim.senders());
    }
    barring.aim(
        aim.senders(), backlog.update(observation, catalogue.conditions(), barring.chance()));
  }
}
