package dev.grantfree.recover;

import dev.grantfree.recover.Solver.Input;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** Works through observations, a batch at a time on each thread. */
record Batches(IntFunction<Input> inputs, int count, int threads) {
  private static final int BATCH = 32;

  List<Integer> all() {
    return IntStream.range(0, count).boxed().toList();
  }

  /** The fits of the observations with these indices, in the same order. */
  List<Fit> solve(List<Integer> indices, Function<List<Input>, List<Fit>> solver) {
    if (indices.size() <= 1) {
      return solver.apply(indices.stream().map(inputs::apply).toList());
    }
    int size = Math.min(BATCH, (indices.size() + threads - 1) / threads);
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      List<CompletableFuture<List<Fit>>> results = new ArrayList<>();
      for (int first = 0; first < indices.size(); first += size) {
        List<Integer> batch = indices.subList(first, Math.min(first + size, indices.size()));
        results.add(
            CompletableFuture.supplyAsync(
                () -> solver.apply(batch.stream().map(inputs::apply).toList()), pool));
      }
      return results.stream().flatMap(result -> result.join().stream()).toList();
    } catch (CompletionException e) {
      throw ExceptionUtils.asRuntimeException(e.getCause());
    } finally {
      pool.shutdownNow();
    }
  }
}
