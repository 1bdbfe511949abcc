package dev.grantfree.cell;

import akka.actor.typed.ActorRef;
import dev.grantfree.adapt.catalogue.CatalogueEntry;
import dev.grantfree.adapt.catalogue.Recoveries;
import dev.grantfree.core.Matrix;
import dev.grantfree.link.Scorer;
import dev.grantfree.measure.Outcome;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.measure.Timing;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Genie;
import dev.grantfree.receiver.Recovery;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.LongSupplier;

/** One recovery thread's buffers and recoveries. It recovers a batch, and has it scored. */
final class Worker {
  /** A result, and the station that waits for it. */
  record Reply(ActorRef<StationProtocol> to, StationProtocol.Result result) {}

  private final Setup setup;
  private final LongSupplier clock;
  private final Incidents incidents;

  private final List<Decision> estimates = new ArrayList<>();
  private Recoveries recoveries = new Recoveries();

  Worker(Setup setup, LongSupplier clock, Incidents incidents) {
    this.setup = setup;
    this.clock = clock;
    this.incidents = incidents;
  }

  /** One reply for each job, whatever the recovery does. */
  List<Reply> serve(List<Job> batch) {
    IdentityHashMap<CatalogueEntry, List<Job>> alike = new IdentityHashMap<>(2);
    for (Job job : batch) {
      alike.computeIfAbsent(job.decision().entry(), unused -> new ArrayList<>()).add(job);
    }
    List<Reply> replies = new ArrayList<>(batch.size());
    alike.values().forEach(jobs -> serveAlike(jobs, replies));
    return replies;
  }

  private void serveAlike(List<Job> jobs, List<Reply> replies) {
    while (estimates.size() < jobs.size()) {
      estimates.add(new Decision(setup.uplink()));
    }
    long nanosEach = 0;
    try {
      nanosEach = recover(jobs) / jobs.size();
    } catch (RuntimeException crash) {
      recoveries = new Recoveries(); // Its buffers may be in any state.
      if (jobs.size() > 1) {
        // One bad slot must not fail those that chance has batched with it.
        jobs.forEach(job -> serveAlike(List.of(job), replies));
        return;
      }
      incidents.report("A recovery worker crashed, and its slot failed", crash);
      estimates.get(0).fail(0);
    }
    long done = clock.getAsLong();
    for (int i = 0; i < jobs.size(); i++) {
      Job job = jobs.get(i);
      Timing timing =
          job.modelled() != null ? job.modelled() : job.waiting().timing(done, nanosEach);
      replies.add(new Reply(job.slot().replyTo(), judge(job, estimates.get(i), timing)));
    }
  }

  /** Fills the estimates, and returns the time that this took. */
  private long recover(List<Job> jobs) {
    Recovery recovery = recoveries.of(jobs.get(0).decision().entry());
    List<Matrix> observations = jobs.stream().map(job -> job.slot().observation()).toList();
    long start = System.nanoTime();
    Genie.recoverAll(recovery, observations, i -> jobs.get(i).slot().truth().support(), estimates);
    long nanos = System.nanoTime() - start;
    jobs.forEach(job -> setup.costs().measured(job.decision(), nanos / jobs.size()));
    return nanos;
  }

  private StationProtocol.Result judge(Job job, Decision estimate, Timing timing) {
    long slot = job.slot().index();
    Configuration choice = job.decision().entry().choice();
    if (estimate.status() == Decision.Status.FAILED) {
      return new StationProtocol.Result(slot, Outcome.FAILED, timing, choice, null);
    }
    Outcome outcome =
        timing.latencyNanos() <= timing.budgetNanos() ? Outcome.ON_TIME : Outcome.LATE;
    estimate.detect(job.decision().threshold());
    SlotScore score = Scorer.score(job.slot().truth(), estimate);
    return new StationProtocol.Result(slot, outcome, timing, choice, score);
  }
}
