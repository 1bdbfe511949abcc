package dev.grantfree.bench;

import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.core.Stopwatch;
import dev.grantfree.measure.SlotRecord;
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
            Results.text(
                "%,d cells of 1,000 devices start and run 50 slots in %.1f s and %.0f MB of heap.",
                cells, (System.nanoTime() - watch.startNanos) / 1e9, watch.heapBytes / MEGABYTE));
  }

  @Override
  public void onTraining(double fraction) {
    startNanos = System.nanoTime();
  }

  @Override
  public void onSlot(SlotRecord slot) {
    if (slot.cell() == 0 && slot.slot() == WEIGHED_SLOT) {
      startNanos += Stopwatch.nanos(System::gc);
      heapBytes = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
  }
}
