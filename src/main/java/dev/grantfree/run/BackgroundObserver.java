package dev.grantfree.run;

import dev.grantfree.cell.observer.RunEvent;
import dev.grantfree.cell.observer.RunObserver;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.commons.lang3.concurrent.BasicThreadFactory;
import org.jspecify.annotations.Nullable;

/**
 * Tells an observer of a running cell's events on a thread of its own, so that files, meters and
 * the dashboard do not delay a slot. Nothing is lost and memory stays flat: once {@link #CAPACITY}
 * events wait, the cell that adds another helps to deliver them.
 */
final class BackgroundObserver implements RunObserver, AutoCloseable {
  static final int CAPACITY = 16_384;

  /** Waking the thread for each slot would cost the cell more than the observer does. */
  private static final long EVERY_MILLIS = 10;

  private final RunObserver observer;
  private final BlockingQueue<RunEvent> events = new LinkedBlockingQueue<>(CAPACITY);
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(
          BasicThreadFactory.builder().namingPattern("grantfree-observers").daemon(true).build());
  private volatile @Nullable RuntimeException failure;

  BackgroundObserver(RunObserver observer) {
    this.observer = observer;
    var unused =
        thread.scheduleWithFixedDelay(this::deliver, 0, EVERY_MILLIS, TimeUnit.MILLISECONDS);
  }

  /** The run's start and end are delivered before this returns, after all that came before them. */
  @Override
  public void onEvent(RunEvent event) {
    throwIfFailed();
    while (!events.offer(event)) {
      deliver();
      throwIfFailed();
    }
    if (event instanceof RunEvent.Started || event instanceof RunEvent.Ended) {
      deliver();
      throwIfFailed();
    }
  }

  @Override
  public void close() {
    thread.shutdown();
  }

  private synchronized void deliver() {
    try {
      while (failure == null && !events.isEmpty()) {
        observer.onEvent(events.remove());
      }
    } catch (RuntimeException thrown) {
      failure = thrown;
    }
  }

  private void throwIfFailed() {
    RuntimeException thrown = failure;
    if (thrown != null) {
      throw thrown;
    }
  }
}
