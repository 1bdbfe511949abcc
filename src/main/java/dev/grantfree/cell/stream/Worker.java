package dev.grantfree.cell.stream;

import dev.grantfree.adapt.catalogue.CatalogueEntry;
import dev.grantfree.cell.context.Incidents;
import dev.grantfree.core.IdentityCache;
import dev.grantfree.core.Rng;
import dev.grantfree.link.SlotEvaluator;
import dev.grantfree.link.SlotEvaluator.Evaluation;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.TrainedDetector;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;

/** One recovery thread's recoveries and buffers. */
final class Worker {

  /** A cell's own recovery, for as long as its detector stays in service. */
  record Stateful(TrainedDetector detector, Recovery recovery) {}

  private final ReceiverSetup setup;
  private final LongSupplier clock;
  private final Incidents incidents;
  private final IdentityCache<TrainedDetector, Recovery> recoveries =
      new IdentityCache<>(TrainedDetector::newRecovery);
  private final Map<Integer, Stateful> ofCells;
  private SlotEvaluator evaluator;

  /**
   * {@code ofCells} is shared by all workers, of which one at a time serves a cell whose detector
   * has a state.
   */
  Worker(
      ReceiverSetup setup,
      LongSupplier clock,
      Incidents incidents,
      Map<Integer, Stateful> ofCells) {
    this.ofCells = ofCells;
    this.setup = setup;
    this.clock = clock;
    this.incidents = incidents;
    this.evaluator = new SlotEvaluator(setup.scenario().dataWithPilots(), false);
  }

  /** Gives one answer for each task, even if a recovery throws. */
  List<RecoveryTask.Done> serve(List<RecoveryTask> batch) {
    List<RecoveryTask.Done> done = new ArrayList<>(batch.size());
    if (setup.scenario().isStateful()) {
      batch.forEach(task -> serveAlike(List.of(task), done));
      return done;
    }
    IdentityHashMap<CatalogueEntry, List<RecoveryTask>> alike = new IdentityHashMap<>(2);
    for (RecoveryTask task : batch) {
      alike.computeIfAbsent(task.plan().entry(), unused -> new ArrayList<>()).add(task);
    }
    alike.values().forEach(tasks -> serveAlike(tasks, done));
    return done;
  }

  private void serveAlike(List<RecoveryTask> tasks, List<RecoveryTask.Done> done) {
    try {
      done.addAll(evaluate(tasks));
    } catch (RuntimeException crash) {
      // The buffers may be in any state.
      recoveries.clear();
      evaluator = new SlotEvaluator(setup.scenario().dataWithPilots(), false);
      if (tasks.size() > 1) {
        // One bad slot must not fail the others in its batch.
        tasks.forEach(task -> serveAlike(List.of(task), done));
        return;
      }
      incidents.report("A recovery worker crashed, and its slot failed", crash);
      done.add(new RecoveryTask.Done(tasks.get(0), null, 0, 0, clock.getAsLong()));
    }
  }

  private List<RecoveryTask.Done> evaluate(List<RecoveryTask> tasks) {
    TrainedDetector detector = tasks.get(0).plan().entry().detector();
    Recovery recovery =
        setup.scenario().isStateful()
            ? ofCell(tasks.get(0).slot().cell(), detector)
            : recoveries.get(detector);
    List<SlotEvaluator.Task> slots = tasks.stream().map(this::slotOf).toList();
    long start = clock.getAsLong();
    List<Evaluation> evaluations = evaluator.evaluate(recovery, detector.belief(), slots);
    // Scoring is the simulator's work, not the receiver's, so it adds no latency.
    long end = start + evaluations.stream().mapToLong(Evaluation::nanos).sum();
    List<RecoveryTask.Done> done = new ArrayList<>(tasks.size());
    for (int i = 0; i < tasks.size(); i++) {
      Evaluation one = evaluations.get(i);
      setup.costs().measured(tasks.get(i).plan(), one.nanos(), one.score().work());
      SlotScore score = one.decision().status() == Decision.Status.FAILED ? null : one.score();
      done.add(new RecoveryTask.Done(tasks.get(i), score, one.score().work(), one.nanos(), end));
    }
    return done;
  }

  @SuppressWarnings("ReferenceEquality") // A retrained detector is a new object.
  private Recovery ofCell(int cell, TrainedDetector detector) {
    Stateful own = ofCells.get(cell);
    if (own == null || own.detector() != detector) {
      own = new Stateful(detector, detector.newRecovery());
      ofCells.put(cell, own);
    }
    return own.recovery();
  }

  private SlotEvaluator.Task slotOf(RecoveryTask task) {
    Slot slot = task.slot();
    long seed = Rng.split(setup.scenario().seed(), "data", slot.cell(), slot.index());
    return new SlotEvaluator.Task(
        slot.transmission(), slot.prior(), task.plan().threshold(), seed, task.plan().deadline());
  }
}
