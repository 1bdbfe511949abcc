package dev.grantfree.cell.clock;

import dev.grantfree.measure.Distribution;
import dev.grantfree.measure.Samples;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.locks.LockSupport;

/**
 * Measures what the host allows during a run: a thread with no work wakes at fixed times, and notes
 * how late it is. No run can be on time more often than this thread. Thread-safe.
 */
public final class HostProbe implements AutoCloseable {
  /**
   * Each tick is a sample, so they can be rarer than slots. This period falls on all parts of a
   * slot.
   */
  static final long TICK_NANOS = 1_997_000;

  private final Thread thread = WallClock.newThread(this::probe, "grantfree-host-probe");
  private final Samples delays = Samples.coarse();
  private long ticks;

  public void start() {
    thread.start();
  }

  /**
   * Notes that the thread ran {@code nanos} after its start, and so served all ticks until then. A
   * wait during which Java collected garbage is not held against the host.
   */
  public synchronized void woke(long nanos, boolean collected) {
    while (nextTick() <= nanos) {
      delays.add(collected ? 0 : nanos - nextTick(), 1);
      ticks++;
    }
  }

  /**
   * The share of the ticks at which the thread was at most {@code nanos} late; empty if there was
   * none.
   */
  public synchronized OptionalDouble shareWithin(long nanos) {
    Distribution all = delays.distribution();
    long within = 0;
    for (int i = 0; i < all.values().length && all.values()[i] <= nanos; i++) {
      within += all.counts()[i];
    }
    return ticks == 0 ? OptionalDouble.empty() : OptionalDouble.of((double) within / ticks);
  }

  @Override
  public void close() {
    thread.interrupt();
  }

  private synchronized long nextTick() {
    return (ticks + 1) * TICK_NANOS;
  }

  private void probe() {
    List<GarbageCollectorMXBean> collectors = ManagementFactory.getGarbageCollectorMXBeans();
    long collections = count(collectors);
    long start = System.nanoTime();
    while (!thread.isInterrupted()) {
      LockSupport.parkNanos(start + nextTick() - System.nanoTime());
      long now = System.nanoTime();
      long before = collections;
      collections = count(collectors);
      woke(now - start, collections != before);
    }
  }

  private static long count(List<GarbageCollectorMXBean> collectors) {
    long collections = 0;
    for (GarbageCollectorMXBean collector : collectors) {
      collections += collector.getCollectionCount();
    }
    return collections;
  }
}
