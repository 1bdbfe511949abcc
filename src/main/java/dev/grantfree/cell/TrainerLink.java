package dev.grantfree.cell;

import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.adapt.controller.Controller;
import dev.grantfree.adapt.trainer.TrainingRequest;
import dev.grantfree.adapt.trainer.TrainingResult;
import dev.grantfree.adapt.trainer.TrainingSchedule;
import dev.grantfree.core.Matrix;
import dev.grantfree.measure.CellTally;
import dev.grantfree.measure.TrainerRound;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One cell's dealings with the trainer: the evidence, the round that is out, the models in use. */
final class TrainerLink {
  /** How often the observer hears of measured costs. */
  private static final long LISTING_NANOS = Duration.ofSeconds(1).toNanos();

  private final int cell;
  private final Shared shared;
  private final CellTally tally;
  private final Consumer<TrainingRequest> trainer;
  private final TrainingSchedule rounds;
  private Catalogue catalogue;
  private @Nullable TrainingResult answer;
  private long listedSlot;

  TrainerLink(int cell, Shared shared, CellTally tally, Consumer<TrainingRequest> trainer) {
    this.cell = cell;
    this.shared = shared;
    this.tally = tally;
    this.trainer = trainer;
    this.rounds = shared.setup().workshop().roundClock();
    this.catalogue = shared.setup().catalogue();
  }

  void answered(TrainingResult result) {
    answer = result;
  }

  /** On the virtual clock a round ends at a fixed slot, however long it takes. */
  boolean holdsUp(long slot) {
    return shared.setup().virtual()
        && rounds.dueAt(slot)
        && answer == null
        && !shared.controls().stopped();
  }

  /** The models in service for a slot that is about to be offered. */
  Catalogue catalogueFor(long slot) {
    boolean virtual = shared.setup().virtual();
    if (answer != null && (!virtual || rounds.dueAt(slot))) {
      install(answer, slot);
    } else if (!virtual && (slot - listedSlot) * shared.setup().slotNanos() >= LISTING_NANOS) {
      list(slot);
    }
    return catalogue;
  }

  /** Takes note of every observation; null unless a round starts with this one. */
  Offer.@Nullable Lesson lessonFrom(long slot, Matrix observation) {
    rounds.saw(observation);
    return rounds.startsAt(slot) ? new Offer.Lesson(rounds.begin(slot), trainer) : null;
  }

  /** Tells the observer of the models in service. */
  void list(long slot) {
    listedSlot = slot;
    shared
        .observer()
        .onCatalogue(cell, new Controller(catalogue, shared.setup().costs(), true).entries());
  }

  private void install(TrainingResult result, long slot) {
    answer = null;
    rounds.end();
    catalogue = result.catalogue();
    if (result.accepted()) {
      shared.setup().workshop().swappedIn(cell, catalogue);
    }
    if (result.failed()) {
      shared.incidents().report("A trainer round failed, and the models in service were kept");
    }
    TrainerRound round = new TrainerRound(cell, slot, result.accepted(), result.loss());
    tally.trained(round);
    shared.observer().onTrainerRound(round);
    list(slot);
  }
}
