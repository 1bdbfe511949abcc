package dev.grantfree.cell.clock;

import java.time.Duration;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.commons.lang3.SystemUtils;

/**
 * Real time since the first slot began. It has a thread of its own for alarms, as Akka's scheduler
 * ticks only every 10 ms.
 */
public final class WallClock implements AutoCloseable {
  private final ScheduledExecutorService alarms =
      new ScheduledThreadPoolExecutor(
          1,
          task -> newThread(task, "grantfree-slot-clock"),
          new ThreadPoolExecutor.DiscardPolicy());
  private final Thread sleeper =
      newThread(WallClock::sleepUntilInterrupted, "grantfree-fine-timer");
  private final HostProbe host = new HostProbe();
  private volatile long origin = System.nanoTime();

  public WallClock() {
    this(SystemUtils.IS_OS_WINDOWS);
  }

  WallClock(boolean coarseTimer) {
    if (coarseTimer) {
      sleeper.start();
    }
  }

  public void start() {
    origin = System.nanoTime();
  }

  /** It measures only once it is started, and ends with this clock. */
  public HostProbe host() {
    return host;
  }

  public long now() {
    return System.nanoTime() - origin;
  }

  /** Parks the calling thread, which may wake early. */
  public void sleep(long nanos) {
    LockSupport.parkNanos(nanos);
  }

  public void after(long nanos, Runnable alarm) {
    var unused = alarms.schedule(alarm, nanos, TimeUnit.NANOSECONDS);
  }

  @Override
  public void close() {
    alarms.shutdownNow();
    sleeper.interrupt();
    host.close();
  }

  /**
   * Windows wakes a parked thread only every 15.6 ms. The JVM asks it for 1 ms for as long as any
   * thread is in a sleep that is no multiple of 10 ms.
   */
  private static void sleepUntilInterrupted() {
    try {
      while (true) {
        Thread.sleep(Duration.ofHours(1).toMillis() + 1);
      }
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }

  static Thread newThread(Runnable task, String name) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    return thread;
  }
}
