package dev.grantfree.study.sweep;

import dev.grantfree.study.Runner;
import dev.grantfree.study.WorkUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Runs a sweep's trials as units of its study, so that they are stored and can be resumed. */
final class TrialRunner {
  /** A timing takes a fixed short time, of about this share of the mean trial's. */
  private static final double TIMING_COST = 0.15;

  private final Runner runner;
  private final TrialExecutor executor;
  private final double timingCost;

  TrialRunner(SweepPlan plan, Runner runner, TrialExecutor executor) {
    this.runner = runner;
    this.executor = executor;
    this.timingCost =
        TIMING_COST
            * plan.points().stream().mapToDouble(p -> p.workload().cost()).average().orElse(1);
  }

  /** Hands the trials over in the map's order. */
  Map<Trial, TrialResult> run(String stage, Map<Trial, Workload> workloads) {
    List<Trial> trials = List.copyOf(workloads.keySet());
    List<TrialResult> finished =
        runner.run(
            stage, workloads.entrySet().stream().map(e -> unit(e.getKey(), e.getValue())).toList());
    Map<Trial, TrialResult> results = new HashMap<>();
    for (int i = 0; i < trials.size(); i++) {
      results.put(trials.get(i), finished.get(i));
    }
    return results;
  }

  private WorkUnit<TrialResult> unit(Trial trial, Workload workload) {
    boolean timing = trial.task() == Trial.Task.TIMING;
    return new WorkUnit<>(
        trial.key(),
        TrialResult.class,
        timing ? timingCost : workload.cost(),
        timing || workload.alone(),
        () -> executor.execute(trial));
  }
}
