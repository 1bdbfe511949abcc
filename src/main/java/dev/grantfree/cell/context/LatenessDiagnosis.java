package dev.grantfree.cell.context;

import static java.util.Objects.requireNonNullElse;

import dev.grantfree.cell.clock.HostProbe;
import dev.grantfree.core.Text;
import dev.grantfree.measure.Outcome;
import dev.grantfree.measure.Samples;
import dev.grantfree.measure.SlotResult;
import dev.grantfree.measure.SlotTotals;
import dev.grantfree.scenario.Scenario;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Says whether a real-time run lost slots to its channel simulation, its receiver, a lowered budget
 * or its host. Thread-safe.
 */
public final class LatenessDiagnosis {
  private static final double WORTH_TELLING = 0.01;
  // A thread that is busy for more than this share of its time cannot catch up after a delay.
  private static final double BUSY = 0.6;

  // A cause is named if it accounts for this share of the lost slots.
  private static final double MOST = 0.5;

  private final Samples air = Samples.coarse();
  private final Samples waits = Samples.coarse();

  private final AtomicLong lentNanos = new AtomicLong();
  private final AtomicLong lostUnderLowerBudget = new AtomicLong();
  private final AtomicLong lowestBudgetNanos = new AtomicLong(Long.MAX_VALUE);

  /** The time by a clock that stops while the cell's thread runs a recovery. */
  public long airTime() {
    return System.nanoTime() - lentNanos.get();
  }

  /** Runs a recovery on the cell's thread. */
  public void lend(Runnable recovery) {
    long start = System.nanoTime();
    recovery.run();
    lentNanos.addAndGet(System.nanoTime() - start);
  }

  /** Records the time taken to simulate a slot. It includes other cells that share the thread. */
  public synchronized void simulatedSince(long airTime) {
    air.add(Math.max(0, airTime() - airTime), 1);
  }

  /** The median time that a slot has lost before its recovery began, as threads must wake first. */
  public synchronized long usualWaitNanos() {
    return waits.distribution().quantile(0.5).orElse(0);
  }

  /**
   * Notes a slot's wait, or that it was lost while the budget was below the scenario's own, {@code
   * usualNanos}.
   */
  public void settled(SlotResult slot, long usualNanos) {
    if (slot.outcome() == Outcome.ON_TIME) {
      waited(slot.timing().latencyNanos() - slot.timing().recoveryNanos());
    }
    long budget = slot.timing().budgetNanos();
    if (budget < usualNanos
        && (slot.outcome() == Outcome.LATE || slot.outcome() == Outcome.DROPPED)) {
      lostUnderLowerBudget.incrementAndGet();
      lowestBudgetNanos.accumulateAndGet(budget, Math::min);
    }
  }

  /**
   * How often the host woke an idle thread in time for a median recovery; null if it was not
   * probed.
   */
  public static @Nullable Double floor(Scenario scenario, SlotTotals slots, HostProbe host) {
    long slack = scenario.receiver().budget().toNanos() - slots.recovery().quantile(0.5).orElse(0);
    return host.shareWithin(slack).stream().boxed().findFirst().orElse(null);
  }

  /** Medians decide, as a pause of the host lengthens only a few slots. */
  public synchronized Optional<String> warning(
      Scenario scenario, int cells, SlotTotals slots, HostProbe host) {
    double lost = (double) (slots.late() + slots.dropped()) / slots.offered();
    if (!(lost >= WORTH_TELLING)) {
      return Optional.empty();
    }
    long slot = scenario.slot().toNanos();
    long budget = scenario.receiver().budget().toNanos();
    int threads = Math.min(scenario.workers(), Runtime.getRuntime().availableProcessors());
    long simulating = air.distribution().quantile(0.5).orElse(0);
    OptionalLong recovering = slots.recovery().quantile(0.5);
    double airLoad = (double) simulating / slot;
    // A single cell's short recoveries use only one thread.
    int workers = cells == 1 && recovering.orElse(0) < slot ? 1 : threads;
    double receiverLoad = (double) recovering.orElse(0) * cells / workers / slot;
    double sharedLoad =
        (airLoad * Math.min(cells, threads) + receiverLoad * workers)
            / Runtime.getRuntime().availableProcessors();
    boolean busy = Math.max(sharedLoad, Math.max(airLoad, receiverLoad)) > BUSY;
    double hostLost = 1 - requireNonNullElse(floor(scenario, slots, host), 1.0);
    boolean hostExplains = hostLost >= MOST * lost;
    double lostToBudget = (double) lostUnderLowerBudget.get() / slots.offered();
    String cause;
    if (busy && airLoad > receiverLoad) {
      cause =
          "the air: simulating a slot's devices and channel takes "
              + millis(simulating)
              + "; lengthen slot, or set clock = virtual";
    } else if (lostToBudget >= MOST * lost && !hostExplains) {
      cause =
          Text.format(
              "the budget: %.0f%% of them had less than the %s that the run began with, down to %s; raise it again",
              100 * lostToBudget / lost, millis(budget), millis(lowestBudgetNanos.get()));
    } else if (busy || recovering.orElse(budget) > BUSY * budget) {
      cause =
          "the receiver: "
              + (recovering.isEmpty()
                  ? "no recovery fits the budget"
                  : "a recovery takes " + millis(recovering.getAsLong()))
              + "; lengthen slot or receiver.budget";
    } else if (hostExplains) {
      cause =
          Text.format(
              "the host: during the run, even a thread with no work woke too late %.3g%% of the time; close other programs, or lengthen receiver.budget",
              100 * hostLost);
    } else {
      cause =
          Text.format(
              "other work on the same cores: a slot takes only %s to simulate and %s to recover, and a thread with no work woke in time %.2f%% of the time, but the run was held up by as much as %s; close other programs, or lengthen receiver.budget",
              millis(simulating),
              millis(recovering.orElse(0)),
              100 * (1 - hostLost),
              millis(slots.maxClockLagNanos()));
    }
    return Optional.of(
        Text.format("%.3g%% of the slots missed their deadline, because of %s", 100 * lost, cause));
  }

  private synchronized void waited(long nanos) {
    waits.add(Math.max(0, nanos), 1);
  }

  private static String millis(long nanos) {
    return Text.format(nanos < 1e8 ? "%.3g ms" : "%,.0f ms", nanos / 1e6);
  }
}
