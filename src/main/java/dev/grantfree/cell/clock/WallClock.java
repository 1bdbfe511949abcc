package dev.grantfree.cell.clock;

import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Real time since the first slot began. It has a thread of its own for alarms, as Akka's scheduler
 * ticks only every 10 ms.
 */
public final class WallClock implements AutoCloseable {
  private final ScheduledExecutorService alarms =
      new ScheduledThreadPoolExecutor(
          1, WallClock::newThread, new ThreadPoolExecutor.DiscardPolicy());
  private volatile long origin = System.nanoTime();

  public void start() {
    origin = System.nanoTime();
  }

  public long now() {
    return System.nanoTime() - origin;
  }

  public void after(long nanos, Runnable alarm) {
    var unused = alarms.schedule(alarm, nanos, TimeUnit.NANOSECONDS);
  }

  @Override
  public void close() {
    alarms.shutdownNow();
  }

  private static Thread newThread(Runnable task) {
    Thread thread = new Thread(task, "grantfree-slot-clock");
    thread.setDaemon(true);
    return thread;
  }
}
