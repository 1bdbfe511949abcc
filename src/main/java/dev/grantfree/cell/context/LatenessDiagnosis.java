package dev.grantfree.cell.context;

import dev.grantfree.core.Text;
import dev.grantfree.measure.Samples;
import dev.grantfree.measure.SlotTotals;
import dev.grantfree.scenario.Scenario;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Says whether a real-time run lost slots to its channel simulation, its receiver or its host.
 * Thread-safe.
 */
public final class LatenessDiagnosis {
  private static final double WORTH_TELLING = 0.01;
  // A thread that is busy for more than this share of its time cannot catch up after a delay.
  private static final double BUSY = 0.6;

  private final Samples air = Samples.coarse();

  private final AtomicLong lentNanos = new AtomicLong();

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
    // A single cell's short recoveries use only one thread.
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
