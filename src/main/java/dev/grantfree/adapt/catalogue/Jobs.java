package dev.grantfree.adapt.catalogue;

import dev.grantfree.adapt.trainer.CpuThrottle;
import dev.grantfree.core.Parallel;
import dev.grantfree.receiver.Progress;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** Runs trainings on all cores, the largest first, and adds up their progress. */
final class Jobs {
  private final int[] sizes;
  private final double[] shares;
  private final TrainingProgress listener;
  private int done;

  private Jobs(int[] sizes, TrainingProgress listener) {
    this.sizes = sizes;
    this.shares = new double[sizes.length];
    this.listener = listener;
  }

  /** The results, in the order of {@code items}. An interrupt or a failure stops every job. */
  static <T, R> List<R> run(
      List<T> items,
      ToIntFunction<T> size,
      BiFunction<T, Progress, R> job,
      TrainingProgress listener) {
    Jobs jobs = new Jobs(items.stream().mapToInt(size).toArray(), listener);
    List<Integer> order = jobs.largestFirst();
    List<R> results =
        Parallel.map(
            "training",
            Runtime.getRuntime().availableProcessors(),
            order,
            index -> jobs.finished(index, job.apply(items.get(index), jobs.progressOf(index))));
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
      CpuThrottle.stopIfInterrupted();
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
