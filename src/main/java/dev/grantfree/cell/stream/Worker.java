package dev.grantfree.cell.stream;

import dev.grantfree.adapt.catalogue.CatalogueEntry;
import dev.grantfree.adapt.catalogue.Recoveries;
import dev.grantfree.cell.Incidents;
import dev.grantfree.core.Matrix;
import dev.grantfree.link.Scorer;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Genie;
import dev.grantfree.receiver.Recovery;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** One recovery thread's buffers and recoveries. It recovers a batch, and has it scored. */
final class Worker {

  private final ReceiverSetup setup;
  private final LongSupplier clock;
  private final Incidents incidents;

  private final List<Decision> decisions = new ArrayList<>();
  private Recoveries recoveries = new Recoveries();

  Worker(ReceiverSetup setup, LongSupplier clock, Incidents incidents) {
    this.setup = setup;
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
      decisions.add(new Decision(setup.uplink()));
    }
    long nanosEach = 0;
    try {
      nanosEach = recover(tasks) / tasks.size();
    } catch (RuntimeException crash) {
      recoveries = new Recoveries(); // Its buffers may be in any state.
      if (tasks.size() > 1) {
        // One bad slot must not fail those that chance has batched with it.
        tasks.forEach(task -> serveAlike(List.of(task), done));
        return;
      }
      incidents.report("A recovery worker crashed, and its slot failed", crash);
      decisions.get(0).fail(0);
    }
    long now = clock.getAsLong();
    for (int i = 0; i < tasks.size(); i++) {
      Decision decision = decisions.get(i);
      SlotScore score = score(tasks.get(i), decision);
      int[] detected = score == null ? new int[0] : decision.detected();
      done.add(
          new RecoveryTask.Done(tasks.get(i), score, detected, decision.work(), nanosEach, now));
    }
  }

  /** Fills the decisions, and returns the time that this took. */
  private long recover(List<RecoveryTask> tasks) {
    Recovery recovery = recoveries.of(tasks.get(0).plan().entry());
    List<Matrix> observations = tasks.stream().map(task -> task.slot().observation()).toList();
    long start = System.nanoTime();
    Genie.recoverAll(recovery, observations, i -> tasks.get(i).slot().truth().support(), decisions);
    long nanos = System.nanoTime() - start;
    tasks.forEach(task -> setup.costs().measured(task.plan(), nanos / tasks.size()));
    return nanos;
  }

  private static @Nullable SlotScore score(RecoveryTask task, Decision decision) {
    if (decision.status() == Decision.Status.FAILED) {
      return null;
    }
    decision.detect(task.plan().threshold());
    return Scorer.score(task.slot().truth(), decision);
  }
}
