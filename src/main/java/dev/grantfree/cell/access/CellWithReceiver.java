package dev.grantfree.cell.access;

import dev.grantfree.adapt.barring.Barring;
import dev.grantfree.adapt.barring.LoadLimit;
import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.adapt.trainer.TrainingResult;
import dev.grantfree.cell.context.RunContext;
import dev.grantfree.cell.stream.ReceiverSetup;
import dev.grantfree.cell.stream.Slot;
import dev.grantfree.link.TrueUplink;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.SlotPrior;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A cell whose slots pass through a radio and a receiver, which a trainer keeps up to date. */
abstract sealed class CellWithReceiver implements CellAccess permits GrantFreeCell, PreambleCell {
  /** The load limit, which holds for as long as the models and the budget stay the same. */
  private record KnownLimit(Catalogue catalogue, long budgetNanos, double senders) {}

  final int cell;
  final RunContext run;
  final TrueUplink truth;
  final ReceiverSetup receiver;
  final TrainerLink trainer;
  final Barring barring;
  final UnaryOperator<Conditions> conditionsOnAir;
  private @Nullable KnownLimit limit;

  CellWithReceiver(int cell, RunContext run, GrantFree radio, TrainerLink trainer) {
    this.cell = cell;
    this.run = run;
    this.truth = radio.truth().inCell(cell);
    this.receiver = radio.receiver();
    this.trainer = trainer;
    this.barring = new Barring(run.scenario());
    this.conditionsOnAir = run.scenario().onAir();
  }

  @Override
  public final Barring barring() {
    return barring;
  }

  @Override
  public final void start() {
    trainer.list();
  }

  @Override
  public final boolean holdsUp(long slot) {
    return trainer.holdsUp(slot);
  }

  @Override
  public final void trained(TrainingResult result) {
    trainer.answered(result);
  }

  /** The slot as the stream gets it, with the models in service. */
  final Slot ended(long slot, long budgetNanos, Transmission onAir, SlotPrior prior) {
    return new Slot(
        cell, slot, (slot + 1) * run.slotNanos(), budgetNanos, trainer.inService(), onAir, prior);
  }

  /** The most senders a slot that the models in service can handle within the budget. */
  final double loadLimit(long budgetNanos) {
    Catalogue inService = trainer.inService();
    if (limit == null
        || !limit.catalogue().equals(inService)
        || limit.budgetNanos() != budgetNanos) {
      long sustainableNanos = receiver.pacing().sustainableNanos(run.cells().size());
      limit =
          new KnownLimit(
              inService,
              budgetNanos,
              LoadLimit.of(inService, receiver.costs(), budgetNanos, sustainableNanos));
    }
    return limit.senders();
  }
}
