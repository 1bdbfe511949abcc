package dev.grantfree.cell;

import dev.grantfree.control.Catalogue;
import dev.grantfree.control.Controller;
import dev.grantfree.control.Round;
import dev.grantfree.control.RoundClock;
import dev.grantfree.control.RoundResult;
import dev.grantfree.core.Matrix;
import dev.grantfree.metrics.CellTally;
import dev.grantfree.metrics.TrainerRound;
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
  private final Consumer<Round> trainer;
  private final RoundClock rounds;
  private Catalogue catalogue;
  private @Nullable RoundResult answer;
  private long listedSlot;

  TrainerLink(int cell, Shared shared, CellTally tally, Consumer<Round> trainer) {
    this.cell = cell;
    this.shared = shared;
    this.tally = tally;
    this.trainer = trainer;
    this.rounds = shared.setup().workshop().roundClock();
    this.catalogue = shared.setup().catalogue();
  }

  void answered(RoundResult result) {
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

  private void install(RoundResult result, long slot) {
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
