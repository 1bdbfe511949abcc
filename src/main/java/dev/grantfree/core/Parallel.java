package dev.grantfree.core;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.apache.commons.lang3.concurrent.BasicThreadFactory;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** Applies a function to the items of a list on several threads. */
public final class Parallel {
  private Parallel() {}

  /**
   * The results, in the order of {@code items}, which is also the order in which they start. The
   * first failure is thrown as it is, and interrupts the work that is running, which gets a second
   * to release what it holds. A single item is done on the calling thread.
   *
   * @param name of the threads
   * @throws CancellationException if the caller is interrupted, which also stops the work
   */
  public static <T, R> List<R> map(String name, int threads, List<T> items, Function<T, R> work) {
    if (items.size() <= 1) {
      return items.stream().map(work).toList();
    }
    ExecutorService pool =
        Executors.newFixedThreadPool(
            threads, BasicThreadFactory.builder().namingPattern(name + "-%d").daemon(true).build());
    try {
      CompletionService<R> finished = new ExecutorCompletionService<>(pool);
      List<Future<R>> futures =
          items.stream().map(item -> finished.submit(() -> work.apply(item))).toList();
      // In the order in which they end, so that a failure does not wait behind a slow item.
      for (int i = 0; i < items.size(); i++) {
        finished.take().get();
      }
      List<R> results = new ArrayList<>();
      for (Future<R> future : futures) {
        results.add(future.get());
      }
      return results;
    } catch (ExecutionException e) {
      stopAndWait(pool);
      throw ExceptionUtils.asRuntimeException(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("The " + name + " was stopped.");
    } finally {
      pool.shutdownNow();
    }
  }

  private static void stopAndWait(ExecutorService pool) {
    pool.shutdownNow();
    try {
      pool.awaitTermination(1, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
