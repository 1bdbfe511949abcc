package dev.grantfree.bench;

import dev.grantfree.cell.observer.RunEvent;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.core.Stopwatch;
import dev.grantfree.core.Text;
import dev.grantfree.run.MemoryNeed;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import java.lang.management.ManagementFactory;

/**
 * What a million devices take: the time from the end of training to the last result, and the heap.
 */
final class ScaleBench implements RunObserver {
  private static final int WEIGHED_SLOT = 25;
  private static final double MEGABYTE = 1 << 20;

  private long startNanos = System.nanoTime();
  private long heapBytes;

  private ScaleBench() {}

  static void run(Results results) {
    Scenario cell =
        Scenario.of(
            "clock=virtual",
            "slots=50",
            "trainer.enabled=off",
            "dashboard.enabled=off",
            "cell={devices=1000, pilot-length=500}",
            "receiver={period=1, layers=3}");
    int cells = MemoryNeed.bytes(cell, 1000) < Runtime.getRuntime().maxMemory() ? 1000 : 100;
    ScaleBench watch = new ScaleBench();
    Run.of(cell.with("cells", cells)).observedBy(watch).execute();
    results
        .notes()
        .add(
            Text.format(
                "%,d cells of 1,000 devices start and run 50 slots in %.1f s and %.0f MB of heap.",
                cells, (System.nanoTime() - watch.startNanos) / 1e9, watch.heapBytes / MEGABYTE));
  }

  @Override
  public void onEvent(RunEvent event) {
    if (event instanceof RunEvent.Training) {
      startNanos = System.nanoTime();
    } else if (event instanceof RunEvent.Settled settled
        && settled.slot().cell() == 0
        && settled.slot().slot() == WEIGHED_SLOT) {
      startNanos += Stopwatch.nanos(System::gc);
      heapBytes = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
  }
}
