package dev.grantfree.cell.context;

import dev.grantfree.core.Text;
import dev.grantfree.measure.Samples;
import dev.grantfree.measure.SlotTotals;
import dev.grantfree.scenario.Scenario;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;

/** Says why a real-time run has lost slots: for its air, its receiver, or its host. Thread-safe. */
public final class LatenessDiagnosis {
  private static final double WORTH_TELLING = 0.01;
  // From this share of its time on, a thread has no room to catch up.
  private static final double BUSY = 0.6;

  private final Samples air = Samples.coarse();

  private final AtomicLong lentNanos = new AtomicLong();

  /** The time, by a clock that stands still while the cell's thread is {@link #lend lent}. */
  public long airTime() {
    return System.nanoTime() - lentNanos.get();
  }

  /** Runs a recovery on the cell's thread. */
  public void lend(Runnable recovery) {
    long start = System.nanoTime();
    recovery.run();
    lentNanos.addAndGet(System.nanoTime() - start);
  }

  /**
   * A slot's air is done. Cells that share a thread take turns, so this time is that of them all.
   */
  public synchronized void simulatedSince(long airTime) {
    air.add(Math.max(0, airTime() - airTime), 1);
  }

  /** Medians decide, as a pause of the host lengthens only a few slots. */
  public synchronized Optional<String> warning(Scenario scenario, int cells, SlotTotals slots) {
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
    // A lone cell's brief recoveries are spread over no more than one thread's time.
    int workers = cells == 1 && recovering.orElse(0) < slot ? 1 : threads;
    double receiverLoad = (double) recovering.orElse(0) * cells / workers / slot;
    double sharedLoad =
        (airLoad * Math.min(cells, threads) + receiverLoad * workers)
            / Runtime.getRuntime().availableProcessors();
    boolean busy = Math.max(sharedLoad, Math.max(airLoad, receiverLoad)) > BUSY;
    String cause;
    if (busy && airLoad > receiverLoad) {
      cause =
          "the air: simulating a slot's devices and channel takes "
              + millis(simulating)
              + "; lengthen slot, or set clock = virtual";
    } else if (busy || recovering.orElse(budget) > BUSY * budget) {
      cause =
          "the receiver: "
              + (recovering.isEmpty()
                  ? "no recovery fits the budget"
                  : "a recovery takes " + millis(recovering.getAsLong()))
              + "; lengthen slot or receiver.budget";
    } else {
      cause =
          "the host: a slot takes only "
              + millis(simulating)
              + " to simulate and "
              + millis(recovering.orElse(0))
              + " to recover, but the run was held up, by as much as "
              + millis(slots.maxClockLagNanos())
              + "; close other programs, or lengthen receiver.budget";
    }
    return Optional.of(
        Text.format("%.3g%% of the slots missed their deadline, because of %s", 100 * lost, cause));
  }

  private static String millis(long nanos) {
    return Text.format(nanos < 1e8 ? "%.3g ms" : "%,.0f ms", nanos / 1e6);
  }
}
