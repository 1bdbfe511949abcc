package dev.grantfree.adapt.catalogue;

import dev.grantfree.core.Parallel;
import dev.grantfree.receiver.Progress;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** Runs trainings on all cores, the largest first, and adds up their progress. */
final class ParallelTrainings {
  private final int[] sizes;
  private final double[] shares;
  private final TrainingProgress listener;
  private int done;

  private ParallelTrainings(int[] sizes, TrainingProgress listener) {
    this.sizes = sizes;
    this.shares = new double[sizes.length];
    this.listener = listener;
  }

  /** The results, in the order of {@code items}. An interrupt or a failure stops them all. */
  static <T, R> List<R> run(
      List<T> items,
      ToIntFunction<T> size,
      BiFunction<T, Progress, R> train,
      TrainingProgress listener) {
    ParallelTrainings trainings =
        new ParallelTrainings(items.stream().mapToInt(size).toArray(), listener);
    List<Integer> order = trainings.largestFirst();
    List<R> results =
        Parallel.map(
            "training",
            Runtime.getRuntime().availableProcessors(),
            order,
            index ->
                trainings.finished(
                    index, train.apply(items.get(index), trainings.progressOf(index))));
    return IntStream.range(0, items.size()).mapToObj(i -> results.get(order.indexOf(i))).toList();
  }

  private List<Integer> largestFirst() {
    return IntStream.range(0, sizes.length)
        .boxed()
        .sorted(Comparator.comparingInt(index -> -sizes[index]))
        .toList();
  }

  private Progress progressOf(int index) {
    return (share, loss) -> {
      Progress.stopIfInterrupted();
      report(index, share);
    };
  }

  private synchronized <R> R finished(int index, R result) {
    done++;
    report(index, 1);
    return result;
  }

  private synchronized void report(int index, double share) {
    shares[index] = Math.max(shares[index], share);
    double sum = IntStream.range(0, sizes.length).mapToDouble(i -> sizes[i] * shares[i]).sum();
    listener.update(done, sizes.length, sum / IntStream.of(sizes).sum());
  }
}
