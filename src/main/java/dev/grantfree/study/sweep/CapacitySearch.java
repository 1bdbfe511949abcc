package dev.grantfree.study.sweep;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The bisection of one replication of one point. It takes {@code expect} to hold up to some value
 * and to fail beyond, and tries the range's ends only if all values between them agree.
 */
final class CapacitySearch {
  /** A value that was tried. */
  record TriedValue(Point point, TrialResult result) {}

  private final Capacity capacity;
  private final Point point;
  private final int replication;
  private final NavigableMap<Double, TriedValue> probes = new TreeMap<>();
  private double held;
  private double failed = Double.POSITIVE_INFINITY;

  private CapacitySearch(Capacity capacity, Point point, int replication) {
    this.capacity = capacity;
    this.point = point;
    this.replication = replication;
  }

  /** The finished searches of all points and replications, which take their steps side by side. */
  static List<CapacitySearch> runAll(SweepPlan plan, TrialRunner runner) {
    Capacity capacity = plan.capacity().orElseThrow();
    List<CapacitySearch> all =
        plan.points().stream()
            .flatMap(
                point ->
                    IntStream.range(0, plan.replications())
                        .mapToObj(replication -> new CapacitySearch(capacity, point, replication)))
            .toList();
    for (int step = 1; ; step++) {
      List<CapacitySearch> open = all.stream().filter(search -> search.next().isPresent()).toList();
      if (open.isEmpty()) {
        return all;
      }
      List<Point> tried =
          open.stream()
              .map(search -> capacity.at(search.point, search.next().orElseThrow()))
              .toList();
      List<Trial> trials =
          IntStream.range(0, open.size())
              .mapToObj(i -> plan.mainTrial(tried.get(i), open.get(i).replication))
              .toList();
      Map<Trial, Workload> workloads = new LinkedHashMap<>();
      for (int i = 0; i < open.size(); i++) {
        workloads.put(trials.get(i), tried.get(i).workload());
      }
      Map<Trial, TrialResult> results = runner.run("Search, step " + step, workloads);
      for (int i = 0; i < open.size(); i++) {
        open.get(i)
            .learn(
                new TriedValue(tried.get(i), Objects.requireNonNull(results.get(trials.get(i)))));
      }
    }
  }

  Point point() {
    return point;
  }

  /** The largest value at which {@code expect} held; 0 if at none. */
  double held() {
    return held;
  }

  /** The least value at which it failed; infinite if at none. */
  double failed() {
    return failed;
  }

  /** The keys of {@code expect} that were missed there. */
  List<String> unmet() {
    TriedValue beyond = probes.get(failed);
    return beyond == null ? List.of() : beyond.result.unmet();
  }

  Map<Double, TriedValue> probes() {
    return probes;
  }

  private OptionalDouble next() {
    OptionalDouble middle =
        capacity.between(Math.max(held, capacity.from()), Math.min(failed, capacity.to()));
    if (middle.isPresent()) {
      return middle;
    }
    if (held == 0 && failed > capacity.from()) {
      return OptionalDouble.of(capacity.from());
    }
    return Double.isInfinite(failed) && held < capacity.to()
        ? OptionalDouble.of(capacity.to())
        : OptionalDouble.empty();
  }

  private void learn(TriedValue probe) {
    double value = next().orElseThrow();
    probes.put(value, probe);
    if (probe.result.unmet().isEmpty()) {
      held = value;
    } else {
      failed = value;
    }
  }
}
