package dev.grantfree.study.paper;

import com.typesafe.config.Config;
import dev.grantfree.study.Runner;
import dev.grantfree.study.Study;
import dev.grantfree.study.output.Findings;
import dev.grantfree.study.output.ReportSection;
import dev.grantfree.study.output.TextTable;
import dev.grantfree.view.html.Html;
import dev.grantfree.view.html.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * {@code study.kind = paper}: trains as the paper does, repeats its experiments, judges its claims.
 */
public final class PaperStudy implements Study {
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
    TrainedModels trained = TrainedModels.run(study, runner);
    List<SystemPlan> plans = study.systemPlans();
    List<TestErrors> errors =
        plans.stream().map(plan -> TestErrors.measure(plan, trained, runner)).toList();
    List<ExperimentReport> reports = new ArrayList<>(List.of(OperationCounts.report()));
    errors.forEach(system -> reports.add(new ErrorCurves(system).report()));
    plans.forEach(plan -> reports.add(new LearnedParameters(plan, trained).report()));
    plans.forEach(plan -> reports.add(new ErrorBound(plan, trained, runner).report()));
    if (!study.timedLayers().isEmpty()) {
      reports.add(new ExecutionTime(plans.get(0), trained, runner).report());
    }
    List<Claim> claims = reports.stream().flatMap(report -> report.claims().stream()).toList();
    return new Findings(
        reports.stream().flatMap(report -> report.rows().stream()).toList(),
        Stream.concat(Stream.of(section(claims)), reports.stream().map(ExperimentReport::section))
            .toList(),
        headline(errors) + "\n\n" + verdicts(claims));
  }

  private static ReportSection section(List<Claim> claims) {
    Table table = new Table("Claim", "System", "Our figure", "Verdict");
    for (Claim claim : claims) {
      table.row(
          Html.text(claim.statement()),
          Html.text(claim.system()),
          Html.text(claim.figure()),
          claim.verdict().badge());
    }
    Html note =
        Html.element(
            "p.note",
            "A claim holds if every figure's whole 95% interval agrees with it, and does not hold if one interval "
                + "contradicts it. Figures about time and capped error are ratios. Limits in parentheses are our reading of the "
                + "paper's words. Each schedule was trained once, so the intervals leave out the spread between trainings.");
    return new ReportSection("The paper's claims", List.of(note, table.html()), List.of());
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

  private static String verdicts(List<Claim> claims) {
    List<List<String>> lines = new ArrayList<>(List.of(List.of("Verdict", "System", "Claim")));
    claims.forEach(c -> lines.add(List.of(c.verdict().text(), c.system(), c.statement())));
    return TextTable.of(lines);
  }
}
