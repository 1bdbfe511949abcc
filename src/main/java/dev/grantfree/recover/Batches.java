package dev.grantfree.recover;

import dev.grantfree.core.Parallel;
import dev.grantfree.recover.Solver.Input;
import dev.grantfree.recover.fitting.Fit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Works through observations, a batch at a time on each thread. */
record Batches(IntFunction<Input> inputs, int count, int threads) {
  private static final int BATCH = 32;

  List<Integer> all() {
    return IntStream.range(0, count).boxed().toList();
  }

  /** The same observations, each changed by {@code change}. */
  Batches map(UnaryOperator<double[]> change) {
    return new Batches(
        i -> {
          Input input = inputs.apply(i);
          return new Input(change.apply(input.observation()), input.senders());
        },
        count,
        threads);
  }

  double[] observation(int index) {
    return inputs.apply(index).observation();
  }

  /** The fits of the observations with these indices, in the same order. */
  List<Fit> solve(List<Integer> indices, Function<List<Input>, List<Fit>> solver) {
    return inBatches(indices, batch -> solver.apply(batch.stream().map(inputs::apply).toList()));
  }

  /** What {@code work} makes of each observation's index. */
  <T> List<T> each(IntFunction<T> work) {
    return inBatches(all(), batch -> batch.stream().map(work::apply).toList());
  }

  private <T> List<T> inBatches(List<Integer> indices, Function<List<Integer>, List<T>> work) {
    int size = Math.min(BATCH, (indices.size() + threads - 1) / threads);
    List<List<Integer>> batches = new ArrayList<>();
    for (int first = 0; first < indices.size(); first += size) {
      batches.add(indices.subList(first, Math.min(first + size, indices.size())));
    }
    return Parallel.map("recovery", threads, batches, work).stream().flatMap(List::stream).toList();
  }
}
