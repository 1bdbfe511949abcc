package dev.grantfree.run;

import dev.grantfree.adapt.controller.Rating;
import dev.grantfree.cell.observer.Change;
import dev.grantfree.cell.observer.RunInfo;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.TrainerRound;
import java.util.List;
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
  private final BlockingQueue<Runnable> events = new LinkedBlockingQueue<>(CAPACITY);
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
  public void onSlot(SlotRecord slot) {
    add(() -> observer.onSlot(slot));
  }

  @Override
  public void onCatalogue(int cell, List<Rating> entries) {
    add(() -> observer.onCatalogue(cell, entries));
  }

  @Override
  public void onTrainerRound(TrainerRound round) {
    add(() -> observer.onTrainerRound(round));
  }

  @Override
  public void onChange(Change change) {
    add(() -> observer.onChange(change));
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

  private void add(Runnable event) {
    throwIfFailed();
    while (!events.offer(event)) {
      deliver();
      throwIfFailed();
    }
  }

  private synchronized void deliver() {
    try {
      while (failure == null && !events.isEmpty()) {
        events.remove().run();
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
