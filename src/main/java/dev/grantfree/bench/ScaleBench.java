package dev.grantfree.bench;

import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.run.MemoryNeed;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.stream.Stream;

/** How the cost of a run grows with the devices of a cell, and with the number of cells. */
final class ScaleBench {
  private static final int SENDERS = 50;
  private static final int ROUNDS = 3;
  private static final int GROWTH = 10;
  private static final double MEGABYTE = 1 << 20;

  private ScaleBench() {}

  static void run(Results results) {
    Scenario quiet = Scenario.of("clock=virtual", "trainer.enabled=off", "dashboard.enabled=off");
    devices(quiet, results);
    cells(quiet, results);
  }

  /** The oracle on short pilots needs no training, and leaves the actors the most of the cost. */
  private static void devices(Scenario quiet, Results results) {
    Scenario cell =
        quiet
            .with("receiver.algorithm", "oracle")
            .with("cell.pilot-length", 128)
            .with("cells", 2) // A lone cell's thread would also do recoveries.
            .with("threads", 2)
            .with("receiver.cost.multiply-adds-per-second", 1e15)
            .with("traffic.retries", 0);
    double[] nanos =
        Race.best(
            ROUNDS,
            List.of(() -> actorNanos(cell, 1000, 10_000), () -> actorNanos(cell, 100_000, 2000)));
    results
        .targets()
        .add(
            Target.atMost(
                3, "x", "Actors' cost per slot, 100,000 devices over 1,000", nanos[1] / nanos[0]));
    results
        .notes()
        .add(
            Results.text(
                "With %d senders a slot, the actors take %.0f us among 1,000 devices and %.0f us among 100,000.",
                SENDERS, nanos[0] / 1e3, nanos[1] / 1e3));
  }

  private static double actorNanos(Scenario cell, int devices, int slots) {
    CellThread thread = new CellThread(slots);
    Run.of(
            cell.with("cell.devices", devices)
                .with("traffic.activity", (double) SENDERS / devices)
                .with("slots", slots))
        .observedBy(thread)
        .execute();
    return thread.nanosPerSlot;
  }

  private static void cells(Scenario quiet, Results results) {
    Scenario cell =
        quiet
            .with("cell.devices", 1000)
            .with("cell.pilot-length", 500)
            .with("slots", 50)
            .with("receiver.period", 1)
            .with("receiver.layers", 3);
    int few = MemoryNeed.bytes(cell, 1000) < Runtime.getRuntime().maxMemory() ? 100 : 10;
    Footprint.of(cell.with("cells", few)); // Trains, and warms the JIT.
    // Only some small runs meet a garbage collection, so together they do as much as the large one.
    List<Footprint> smalls =
        Stream.generate(() -> Footprint.of(cell.with("cells", few))).limit(GROWTH).toList();
    double smallNanos = smalls.stream().mapToLong(run -> run.nanos).average().orElseThrow();
    Footprint small = smalls.get(0);
    Footprint large = Footprint.of(cell.with("cells", GROWTH * few));
    results
        .targets()
        .add(Target.atMost(12, "x", "Ten times the cells: time", large.nanos / smallNanos));
    results
        .targets()
        .add(
            Target.atMost(
                10, "x", "Ten times the cells: heap", (double) large.heapBytes / small.heapBytes));
    results
        .notes()
        .add(
            Results.text(
                "%,d cells of 1,000 devices start and run 50 slots in %.1f s and %.0f MB of heap; %,d in %.1f s and %.0f MB.",
                few,
                smallNanos / 1e9,
                small.heapBytes / MEGABYTE,
                GROWTH * few,
                large.nanos / 1e9,
                large.heapBytes / MEGABYTE));
  }

  /**
   * The CPU time of the first cell's thread in the middle half of a run. Observers are called on
   * that thread, which also runs the devices, the station and the air interface.
   */
  private static final class CellThread implements RunObserver {
    private final int first;
    private final int last;
    private long startNanos;
    double nanosPerSlot;

    CellThread(int slots) {
      this.first = slots / 4;
      this.last = slots - first;
    }

    @Override
    public void onSlot(SlotRecord slot) {
      if (slot.cell() == 0 && slot.slot() == first) {
        startNanos = cpuNanos();
      } else if (slot.cell() == 0 && slot.slot() == last) {
        nanosPerSlot = (double) (cpuNanos() - startNanos) / (last - first);
      }
    }

    private static long cpuNanos() {
      return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    }
  }

  /** The time from the end of training to the last result, and the live heap in mid-run. */
  private static final class Footprint implements RunObserver {
    private static final int WEIGHED_SLOT = 25;

    private long startNanos = System.nanoTime();
    long nanos;
    long heapBytes;

    static Footprint of(Scenario scenario) {
      Footprint footprint = new Footprint();
      Run.of(scenario).observedBy(footprint).execute();
      return footprint;
    }

    @Override
    public void onTraining(double fraction) {
      startNanos = System.nanoTime();
    }

    @Override
    public void onSlot(SlotRecord slot) {
      if (slot.cell() == 0 && slot.slot() == WEIGHED_SLOT) {
        long before = System.nanoTime();
        System.gc();
        heapBytes = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
        startNanos += System.nanoTime() - before;
      }
    }

    @Override
    public void onFinish(RunSummary summary) {
      nanos = System.nanoTime() - startNanos;
    }
  }
}
