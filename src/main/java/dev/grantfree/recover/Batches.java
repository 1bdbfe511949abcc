package dev.grantfree.recover;

import dev.grantfree.core.Parallel;
import dev.grantfree.recover.Solver.Input;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Works through observations, a batch at a time on each thread. */
record Batches(IntFunction<Input> inputs, int count, int threads) {
  private static final int BATCH = 32;

  List<Integer> all() {
    return IntStream.range(0, count).boxed().toList();
  }

  /** The fits of the observations with these indices, in the same order. */
  List<Fit> solve(List<Integer> indices, Function<List<Input>, List<Fit>> solver) {
    int size = Math.min(BATCH, (indices.size() + threads - 1) / threads);
    List<List<Integer>> batches = new ArrayList<>();
    for (int first = 0; first < indices.size(); first += size) {
      batches.add(indices.subList(first, Math.min(first + size, indices.size())));
    }
    List<List<Fit>> fits =
        Parallel.map(
            "recovery",
            threads,
            batches,
            batch -> solver.apply(batch.stream().map(inputs::apply).toList()));
    return fits.stream().flatMap(List::stream).toList();
  }
}
