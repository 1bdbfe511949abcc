package dev.grantfree.study.sweep;

import dev.grantfree.study.Runner;
import dev.grantfree.study.Study;
import dev.grantfree.study.StudyFile;
import dev.grantfree.study.Unit;
import dev.grantfree.study.output.Findings;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** Measures every point of a grid of scenarios, each in several replications. */
public final class Sweep implements Study {
  /** A timing takes a fixed short time, of about this share of the mean trial's. */
  private static final double TIMING_COST = 0.15;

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
    if (plan.capacity().isPresent()) {
      return new CapacityReport(plan, CapacitySearch.runAll(plan, runner, executor)).findings();
    }
    Map<Trial, Unit<TrialResult>> units = units();
    List<Trial> trials = List.copyOf(units.keySet());
    List<TrialResult> finished = runner.run("Trials", List.copyOf(units.values()));
    Map<Trial, TrialResult> results = new HashMap<>();
    for (int i = 0; i < trials.size(); i++) {
      results.put(trials.get(i), finished.get(i));
    }
    List<MeasuredPoint> measured = plan.points().stream().map(p -> measure(p, results)).toList();
    return new SweepReport(plan, measured).findings();
  }

  /** Trials with the same pilots follow one another, so that few kernels are alive at once. */
  private Map<Trial, Unit<TrialResult>> units() {
    Collection<List<Point>> byPilots =
        Labels.group(plan.points(), point -> point.workload().pilots()).values();
    double timingCost =
        TIMING_COST
            * plan.points().stream().mapToDouble(p -> p.workload().cost()).average().orElse(1);
    Map<Trial, Unit<TrialResult>> units = new LinkedHashMap<>();
    for (int replication = 0; replication < plan.replications(); replication++) {
      for (Point point : byPilots.stream().flatMap(List::stream).toList()) {
        for (Trial trial : plan.trials(point, replication)) {
          units.put(trial, unit(trial, point.workload(), timingCost));
        }
      }
    }
    return units;
  }

  private Unit<TrialResult> unit(Trial trial, Workload workload, double timingCost) {
    boolean timing = trial.task() == Trial.Task.TIMING;
    return new Unit<>(
        trial.key(),
        TrialResult.class,
        timing ? timingCost : workload.cost(),
        timing || workload.alone(),
        () -> executor.execute(trial));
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
