package dev.grantfree.cell.access;

import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.adapt.controller.Controller;
import dev.grantfree.adapt.trainer.DecisionLog;
import dev.grantfree.adapt.trainer.DeviceHistory;
import dev.grantfree.adapt.trainer.TrainingRequest;
import dev.grantfree.adapt.trainer.TrainingResult;
import dev.grantfree.adapt.trainer.TrainingSchedule;
import dev.grantfree.cell.clock.Pacing;
import dev.grantfree.cell.context.RunContext;
import dev.grantfree.cell.observer.RunEvent;
import dev.grantfree.cell.stream.ReceiverSetup;
import dev.grantfree.core.Matrix;
import dev.grantfree.measure.CellTally;
import dev.grantfree.measure.SlotResult;
import dev.grantfree.measure.TrainerRound;
import java.time.Duration;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One cell's link to the trainer: its observations and decisions, the open round, and the models in
 * use.
 */
final class TrainerLink {
  /** How often the observer is sent the expected costs, which change with measurements. */
  private static final long LISTING_NANOS = Duration.ofSeconds(1).toNanos();

  private final int cell;
  private final RunContext run;
  private final ReceiverSetup receiver;
  private final Pacing pacing;
  private final CellTally tally;
  private final Consumer<TrainingRequest> trainer;
  private final TrainingSchedule rounds;
  private final DecisionLog decisions;

  /** The controller's usual entry, by the slot from which it applies. */
  private final NavigableMap<Long, Integer> usualEntries = new TreeMap<>();

  private Catalogue catalogue;
  private DeviceHistory history = DeviceHistory.NONE;
  private @Nullable TrainingResult answer;
  private long listedNanos;

  TrainerLink(
      int cell,
      RunContext run,
      ReceiverSetup receiver,
      CellTally tally,
      Consumer<TrainingRequest> trainer) {
    this.cell = cell;
    this.run = run;
    this.receiver = receiver;
    this.pacing = run.pacing();
    this.tally = tally;
    this.trainer = trainer;
    this.rounds = receiver.trainer().trainingSchedule();
    this.catalogue = receiver.catalogue();
    this.decisions = receiver.trainer().decisionLog(catalogue);
    usualEntries.put(0L, new Controller(catalogue, receiver.costs(), true).usualEntry());
  }

  void answered(TrainingResult result) {
    answer = result;
  }

  /**
   * A result counts from the slot in which it is due, so the trainer's input does not depend on
   * timing.
   */
  void settled(SlotResult result, long dueAt) {
    decisions.decided(
        result.slot(), dueAt, result.score() == null ? new int[0] : result.score().detected());
    if (usualEntries.lastEntry().getValue() != result.usualEntry()) {
      usualEntries.put(dueAt, result.usualEntry());
    }
  }

  boolean holdsUp(long slot) {
    return answer == null && pacing.waitsForResult(rounds.dueAt(slot)) && !run.controls().stopped();
  }

  Catalogue inService() {
    return catalogue;
  }

  /**
   * Takes note of a slot that ends. This may put new models in service for it, or ask for training.
   */
  void saw(long slot, Matrix observation) {
    if (answer != null && pacing.usesResult(rounds.dueAt(slot))) {
      install(answer, slot);
    } else if (run.clock().now() - listedNanos >= LISTING_NANOS) {
      list();
    }
    while (usualEntries.size() > 1 && usualEntries.higherKey(usualEntries.firstKey()) <= slot) {
      usualEntries.pollFirstEntry();
    }
    rounds.saw(observation);
    decisions.saw(slot, observation);
    if (rounds.startsAt(slot)) {
      trainer.accept(
          new TrainingRequest(
              catalogue,
              usualEntries.firstEntry().getValue(),
              rounds.begin(slot),
              decisions.take(),
              history));
    }
  }

  /** Tells the observer of the models in service. */
  void list() {
    listedNanos = run.clock().now();
    run.observer()
        .onEvent(
            new RunEvent.Rated(cell, new Controller(catalogue, receiver.costs(), true).entries()));
  }

  private void install(TrainingResult result, long slot) {
    answer = null;
    rounds.end();
    catalogue = result.catalogue();
    history = result.history();
    if (result.accepted()) {
      receiver.trainer().swappedIn(cell, catalogue);
    }
    if (result.failed()) {
      run.incidents().report("A trainer round failed, and the models in service were kept");
    }
    TrainerRound round =
        new TrainerRound(cell, slot, result.accepted(), result.loss(), result.learned());
    tally.trained(round);
    run.observer().onEvent(new RunEvent.Retrained(round));
    list();
  }
}
