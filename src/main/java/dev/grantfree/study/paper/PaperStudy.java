package dev.grantfree.study.paper;

import com.typesafe.config.Config;
import dev.grantfree.study.Runner;
import dev.grantfree.study.Study;
import dev.grantfree.study.output.Findings;
import dev.grantfree.study.output.TextTable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * {@code study.kind = paper}: trains as the paper does, repeats its experiments, judges its claims.
 */
public final class PaperStudy implements Study {
  private record SystemResults(TrainedModels trained, TestErrors errors, ErrorBound bound) {
    static SystemResults run(SystemPlan plan, Runner runner) {
      TrainedModels trained = TrainedModels.run(plan, runner);
      return new SystemResults(
          trained, TestErrors.measure(trained, runner), new ErrorBound(trained, runner));
    }
  }

  private final PaperPlan study;

  private PaperStudy(PaperPlan study) {
    this.study = study;
  }

  public static PaperStudy of(Config settings) {
    return new PaperStudy(PaperPlan.read(settings));
  }

  @Override
  public Map<String, String> settings() {
    return study.settings();
  }

  @Override
  public Findings run(Runner runner) {
    List<SystemPlan> plans = study.systemPlans();
    plans.forEach(TrainedModels::requireRoom);
    // The cheapest system goes first, so that a study that is stopped has finished what it could.
    Map<SystemPlan, SystemResults> done = new HashMap<>();
    plans.stream()
        .sorted(Comparator.comparingDouble(plan -> plan.cost(plan.trained())))
        .forEachOrdered(plan -> done.put(plan, SystemResults.run(plan, runner)));
    List<SystemResults> systems = plans.stream().map(done::get).toList();

    List<ExperimentReport> reports = new ArrayList<>(List.of(OperationCounts.report()));
    systems.forEach(system -> reports.add(new ErrorCurves(system.errors()).report()));
    systems.forEach(system -> reports.add(new LearnedParameters(system.trained()).report()));
    systems.forEach(system -> reports.add(system.bound().report()));
    if (!study.timedLayers().isEmpty()) {
      reports.add(new ExecutionTime(systems.get(0).trained(), runner).report());
    }
    ClaimsReport claims =
        new ClaimsReport(
            reports.stream().flatMap(report -> report.claims().stream()).toList(),
            study.replications());
    return new Findings(
        reports.stream().flatMap(report -> report.rows().stream()).toList(),
        Stream.concat(claims.sections().stream(), reports.stream().map(ExperimentReport::section))
            .toList(),
        headline(systems.stream().map(SystemResults::errors).toList()) + "\n\n" + claims.text());
  }

  private static String headline(List<TestErrors> systems) {
    List<List<String>> lines =
        new ArrayList<>(List.of(List.of("System", "Algorithm", "Schedule", "NMSE (dB)")));
    for (TestErrors errors : systems) {
      SystemPlan plan = errors.plan();
      for (PaperAlgorithm c :
          List.of(
              PaperAlgorithm.classic(plan.exact()),
              PaperAlgorithm.learned(plan.exact()),
              PaperAlgorithm.learned(plan.proposed()))) {
        String nmse = errors.nmseDb(c).describe();
        lines.add(List.of(plan.system().label(), c.algorithm(), c.schedule().label(), nmse));
      }
    }
    return TextTable.of(lines);
  }
}
