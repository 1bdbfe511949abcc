package dev.grantfree.study.sweep;

import dev.grantfree.study.Runner;
import dev.grantfree.study.Study;
import dev.grantfree.study.StudyFile;
import dev.grantfree.study.output.Findings;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** Measures every point of a grid of scenarios, each in several replications. */
public final class Sweep implements Study {

  private final SweepPlan plan;
  private final Map<String, String> settings;
  private final TrialExecutor executor;

  /** Reads and checks every point, so that a mistake shows before any work is done. */
  public Sweep(StudyFile file, TrialExecutor executor) {
    this.plan = SweepPlan.read(file);
    this.settings = SweepSettings.of(plan, file.settings());
    this.executor = executor;
  }

  @Override
  public Map<String, String> settings() {
    return settings;
  }

  @Override
  public Findings run(Runner runner) {
    TrialRunner trials = new TrialRunner(plan, runner, executor);
    if (plan.capacity().isPresent()) {
      return new CapacityReport(plan, CapacitySearch.runAll(plan, trials)).findings();
    }
    Map<Trial, TrialResult> results = trials.run("Trials", workloads());
    List<MeasuredPoint> measured = plan.points().stream().map(p -> measure(p, results)).toList();
    return new SweepReport(plan, measured).findings();
  }

  /** Trials with the same pilots follow one another, so that few kernels are alive at once. */
  private Map<Trial, Workload> workloads() {
    Collection<List<Point>> byPilots =
        Labels.group(plan.points(), point -> point.workload().pilots()).values();
    Map<Trial, Workload> workloads = new LinkedHashMap<>();
    for (int replication = 0; replication < plan.replications(); replication++) {
      for (Point point : byPilots.stream().flatMap(List::stream).toList()) {
        for (Trial trial : plan.trials(point, replication)) {
          workloads.put(trial, point.workload());
        }
      }
    }
    return workloads;
  }

  private MeasuredPoint measure(Point point, Map<Trial, TrialResult> results) {
    return MeasuredPoint.of(
        point,
        IntStream.range(0, plan.replications())
            .mapToObj(replication -> plan.trials(point, replication))
            .flatMap(List::stream)
            .map(trial -> Objects.requireNonNull(results.get(trial)))
            .toList());
  }
}
