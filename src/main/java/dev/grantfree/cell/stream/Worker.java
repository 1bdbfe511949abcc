package dev.grantfree.cell.stream;

import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.adapt.catalogue.CatalogueEntry;
import dev.grantfree.adapt.catalogue.Recoveries;
import dev.grantfree.cell.Incidents;
import dev.grantfree.core.IdentityCache;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.link.DataPhase;
import dev.grantfree.link.Scorer;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Genie;
import dev.grantfree.receiver.Recovery;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.LongSupplier;

/** One recovery thread's buffers and recoveries. It recovers a batch, and has it scored. */
final class Worker {

  private final ReceiverSetup setup;
  private final LongSupplier clock;
  private final Incidents incidents;

  private final List<Decision> decisions = new ArrayList<>();
  private final IdentityCache<Catalogue, DataPhase> dataPhases;
  private Recoveries recoveries = new Recoveries();

  Worker(ReceiverSetup setup, LongSupplier clock, Incidents incidents) {
    this.setup = setup;
    this.dataPhases =
        new IdentityCache<>(
            catalogue -> new DataPhase(setup.scenario().data().orElseThrow(), catalogue.belief()));
    this.clock = clock;
    this.incidents = incidents;
  }

  /** One answer for each task, whatever the recovery does. */
  List<RecoveryTask.Done> serve(List<RecoveryTask> batch) {
    IdentityHashMap<CatalogueEntry, List<RecoveryTask>> alike = new IdentityHashMap<>(2);
    for (RecoveryTask task : batch) {
      alike.computeIfAbsent(task.plan().entry(), unused -> new ArrayList<>()).add(task);
    }
    List<RecoveryTask.Done> done = new ArrayList<>(batch.size());
    alike.values().forEach(tasks -> serveAlike(tasks, done));
    return done;
  }

  private void serveAlike(List<RecoveryTask> tasks, List<RecoveryTask.Done> done) {
    while (decisions.size() < tasks.size()) {
      decisions.add(new Decision(setup.catalogue().belief().dimensions()));
    }
    try {
      long nanosEach = recover(tasks) / tasks.size();
      long now = clock.getAsLong();
      List<RecoveryTask.Done> concluded = new ArrayList<>(tasks.size());
      for (int i = 0; i < tasks.size(); i++) {
        concluded.add(conclude(tasks.get(i), decisions.get(i), nanosEach, now));
        now = concluded.get(i).wallNanos();
      }
      done.addAll(concluded);
    } catch (RuntimeException crash) {
      recoveries = new Recoveries(); // Its buffers may be in any state.
      dataPhases.clear();
      if (tasks.size() > 1) {
        // One bad slot must not fail those that chance has batched with it.
        tasks.forEach(task -> serveAlike(List.of(task), done));
        return;
      }
      incidents.report("A recovery worker crashed, and its slot failed", crash);
      done.add(new RecoveryTask.Done(tasks.get(0), null, new int[0], 0, 0, clock.getAsLong()));
    }
  }

  /** Fills the decisions, and returns the time that this took. */
  private long recover(List<RecoveryTask> tasks) {
    Recovery recovery = recoveries.of(tasks.get(0).plan().entry());
    List<Matrix> observations = tasks.stream().map(task -> task.slot().observation()).toList();
    long start = System.nanoTime();
    Genie.recoverAll(
        recovery,
        observations,
        i -> tasks.get(i).slot().transmission().signal().support(),
        decisions);
    return System.nanoTime() - start;
  }

  /**
   * Detects, combines and scores a slot whose recovery took {@code nanos} and ended {@code now}.
   */
  private RecoveryTask.Done conclude(RecoveryTask task, Decision decision, long nanos, long now) {
    Slot slot = task.slot();
    SlotScore score = null;
    long combining = 0;
    if (decision.status() != Decision.Status.FAILED) {
      decision.detect(task.plan().threshold());
      score = Scorer.score(slot.transmission().signal(), decision);
      if (setup.scenario().data().isPresent()) {
        DataPhase phase = dataPhases.get(slot.catalogue());
        long start = System.nanoTime();
        phase.combine(slot.observation(), decision);
        combining = System.nanoTime() - start;
        long seed = Rng.split(setup.scenario().seed(), "data", slot.cell(), slot.index());
        score = score.withData(phase.score(slot.transmission(), seed));
      }
    }
    setup.costs().measured(task.plan(), nanos + combining);
    return score == null
        ? new RecoveryTask.Done(task, null, new int[0], decision.work(), nanos, now)
        : new RecoveryTask.Done(
            task,
            score,
            decision.detectedColumns(),
            score.work(),
            nanos + combining,
            now + combining);
  }
}
