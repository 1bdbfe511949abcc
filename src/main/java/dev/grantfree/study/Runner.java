package dev.grantfree.study;

import dev.grantfree.core.Parallel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Runs the units that a study's folder lacks, side by side, and stores each as it finishes. */
public final class Runner {
  private final UnitFiles files;
  private final int threads;
  private final Consumer<UnitProgress> listener;

  public Runner(StudyFolder folder, int threads, Consumer<UnitProgress> listener) {
    this.files = folder.units();
    this.threads = threads;
    this.listener = listener;
  }

  /**
   * The units' results, in their order. Units start in that order too, except that timed ones come
   * last, one at a time. The first failure ends the batch; what was finished stays.
   *
   * @param batch what the progress line calls this work
   */
  public <R> List<R> run(String batch, List<WorkUnit<R>> units) {
    if (units.stream().map(WorkUnit::key).distinct().count() < units.size()) {
      throw new IllegalArgumentException("two units of '" + batch + "' have the same key");
    }
    List<WorkUnit<R>> missing = units.stream().filter(unit -> files.find(unit).isEmpty()).toList();
    Tracker tracker = new Tracker(batch, units.size(), new ArrayList<>(missing));
    tracker.report();
    complete(missing.stream().filter(unit -> !unit.timed()).toList(), threads, tracker);
    complete(missing.stream().filter(WorkUnit::timed).toList(), 1, tracker);
    // Fresh results are read back too, so that a resumed study cannot differ from an unbroken one.
    return units.stream().map(unit -> files.find(unit).orElseThrow()).toList();
  }

  private <R> void complete(List<WorkUnit<R>> units, int atOnce, Tracker tracker) {
    var unused =
        Parallel.map(
            "study",
            atOnce,
            units,
            unit -> {
              files.store(unit, unit.work().get());
              tracker.finished(unit);
              return unit;
            });
  }

  /** Extends the pace so far to the units that are left. */
  private final class Tracker {
    private final String batch;
    private final int total;
    private final int resumed;
    private final long start = System.nanoTime();
    private final double weight;
    private double weightDone;
    private int done;

    Tracker(String batch, int total, List<WorkUnit<?>> missing) {
      this.batch = batch;
      this.total = total;
      this.resumed = total - missing.size();
      this.done = resumed;
      this.weight = missing.stream().mapToDouble(this::weightOf).sum();
    }

    synchronized void finished(WorkUnit<?> unit) {
      done++;
      weightDone += weightOf(unit);
      report();
    }

    synchronized void report() {
      double nanosLeft = (System.nanoTime() - start) * Math.max(weight / weightDone - 1, 0);
      Optional<Duration> timeLeft =
          weightDone > 0 ? Optional.of(Duration.ofNanos((long) nanosLeft)) : Optional.empty();
      listener.accept(new UnitProgress(batch, done, resumed, total, timeLeft));
    }

    private double weightOf(WorkUnit<?> unit) {
      return unit.timed() ? unit.cost() : unit.cost() / threads;
    }
  }
}
