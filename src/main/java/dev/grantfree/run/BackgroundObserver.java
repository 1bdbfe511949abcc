package dev.grantfree.run;

import dev.grantfree.cell.observer.ForwardingObserver;
import dev.grantfree.cell.observer.RunInfo;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.cell.observer.RunSummary;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.commons.lang3.concurrent.BasicThreadFactory;
import org.jspecify.annotations.Nullable;

/**
 * Tells an observer of a running cell's events on a thread of its own, so that files, meters and
 * the dashboard do not delay a slot. Nothing is lost and memory stays flat: once {@link #CAPACITY}
 * events wait, the cell that adds another helps to deliver them.
 */
final class BackgroundObserver implements ForwardingObserver, AutoCloseable {
  static final int CAPACITY = 16_384;

  /** Waking the thread for each slot would cost the cell more than the observer does. */
  private static final long EVERY_MILLIS = 10;

  private final RunObserver observer;
  private final BlockingQueue<Consumer<RunObserver>> events = new LinkedBlockingQueue<>(CAPACITY);
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(
          BasicThreadFactory.builder().namingPattern("grantfree-observers").daemon(true).build());
  private volatile @Nullable RuntimeException failure;

  BackgroundObserver(RunObserver observer) {
    this.observer = observer;
    var unused =
        thread.scheduleWithFixedDelay(this::deliver, 0, EVERY_MILLIS, TimeUnit.MILLISECONDS);
  }

  @Override
  public void onStart(RunInfo info) {
    observer.onStart(info);
  }

  @Override
  public void forward(Consumer<RunObserver> event) {
    throwIfFailed();
    while (!events.offer(event)) {
      deliver();
      throwIfFailed();
    }
  }

  /** Returns once the observer has heard of everything. */
  @Override
  public void onFinish(RunSummary summary) {
    deliver();
    throwIfFailed();
    observer.onFinish(summary);
  }

  @Override
  public void close() {
    thread.shutdown();
  }

  private synchronized void deliver() {
    try {
      while (failure == null && !events.isEmpty()) {
        events.remove().accept(observer);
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
