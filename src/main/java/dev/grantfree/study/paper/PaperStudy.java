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
  private final PaperPlan plan;

  private PaperStudy(PaperPlan plan) {
    this.plan = plan;
  }

  public static PaperStudy of(Config settings) {
    return new PaperStudy(PaperPlan.read(settings));
  }

  @Override
  public Map<String, String> settings() {
    return plan.settings();
  }

  @Override
  public Findings run(Runner runner) {
    Trainings trainings = Trainings.run(plan, runner);
    List<Scores> scores =
        plan.lineups().stream().map(lineup -> Scores.measure(lineup, trainings, runner)).toList();
    List<Chapter> chapters = new ArrayList<>(List.of(OperationCounts.chapter()));
    scores.forEach(system -> chapters.add(new ErrorCurves(system).chapter()));
    plan.lineups()
        .forEach(lineup -> chapters.add(new LearnedParameters(lineup, trainings).chapter()));
    plan.lineups().forEach(lineup -> chapters.add(ErrorBound.chapter(lineup, trainings, runner)));
    if (!plan.timedLayers().isEmpty()) {
      chapters.add(ExecutionTime.chapter(plan.lineups().get(0), trainings, runner));
    }
    List<Claim> claims = chapters.stream().flatMap(chapter -> chapter.claims().stream()).toList();
    return new Findings(
        chapters.stream().flatMap(chapter -> chapter.rows().stream()).toList(),
        Stream.concat(Stream.of(section(claims)), chapters.stream().map(Chapter::section)).toList(),
        headline(scores) + "\n\n" + verdicts(claims));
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

  private static String headline(List<Scores> systems) {
    List<List<String>> lines =
        new ArrayList<>(List.of(List.of("System", "Algorithm", "Schedule", "NMSE (dB)")));
    for (Scores scores : systems) {
      Lineup lineup = scores.lineup();
      for (PaperAlgorithm c :
          List.of(
              PaperAlgorithm.classic(lineup.exact()),
              PaperAlgorithm.learned(lineup.exact()),
              PaperAlgorithm.learned(lineup.proposed()))) {
        lines.add(
            List.of(
                lineup.system().label(),
                c.algorithm(),
                c.schedule().label(),
                scores.nmseDb(c).describe()));
      }
    }
    return TextTable.of(lines);
  }

  private static String verdicts(List<Claim> claims) {
    Stream<List<String>> lines =
        claims.stream().map(c -> List.of(c.verdict().text(), c.system(), c.statement()));
    return TextTable.of(
        Stream.concat(Stream.of(List.of("Verdict", "System", "Claim")), lines).toList());
  }
}
