package dev.grantfree.study.paper;

import dev.grantfree.measure.stats.Interval;
import dev.grantfree.measure.stats.Ratio;
import dev.grantfree.receiver.Schedule;
import dev.grantfree.receiver.unfolded.Model;
import dev.grantfree.study.output.ResultRow;
import dev.grantfree.study.paper.Claim.Case;
import dev.grantfree.view.figure.Axis;
import dev.grantfree.view.figure.Figure;
import dev.grantfree.view.figure.Series;
import dev.grantfree.view.figure.Series.Style;
import dev.grantfree.view.html.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The η and λ that training found in one system, their sums, and what the paper reads in them. */
final class LearnedParameters {
  // Our reading of "quite close".
  private static final double CLOSE = 0.25;

  private final SystemPlan plan;
  private final SystemSize system;
  private final TrainedModels trained;

  LearnedParameters(SystemPlan plan, TrainedModels trained) {
    this.plan = plan;
    this.system = plan.system();
    this.trained = trained;
  }

  ExperimentReport report() {
    List<Figure> figures =
        new ArrayList<>(figures("period", plan.byPeriod(), PaperAlgorithm::byPeriod));
    figures.addAll(figures("sketch size", plan.bySketchSize(), PaperAlgorithm::bySketchSize));
    List<ResultRow> rows = new ArrayList<>();
    Table table = new Table("Schedule", "Σ η, exact layers", "Σ η, sketched layers", "Σ λ");
    for (Schedule schedule : plan.trained()) {
      Model model = model(schedule);
      PaperAlgorithm algorithm = PaperAlgorithm.learned(schedule);
      for (int t = 0; t < plan.layers(); t++) {
        rows.add(algorithm.row(system, t, "eta", Interval.exact(model.eta()[t]), 0));
        rows.add(algorithm.row(system, t, "lambda", Interval.exact(model.lambda()[t]), 0));
      }
      Interval exact = stepSum(model, true);
      Interval sketched = stepSum(model, false);
      Interval thresholds = thresholdSum(model);
      rows.add(algorithm.row(system, "eta-sum-exact", exact, 0));
      rows.add(algorithm.row(system, "eta-sum-sketched", sketched, 0));
      rows.add(algorithm.row(system, "lambda-sum", thresholds, 0));
      table.row(schedule.label(), exact.describe(), sketched.describe(), thresholds.describe());
    }
    String heading = "Learned parameters, " + system.label();
    return new ExperimentReport(heading, List.of(table.html()), figures, rows, claims());
  }

  private List<Figure> figures(
      String varied, List<Schedule> schedules, Function<PaperAlgorithm, String> name) {
    List<Schedule> shown = Stream.concat(Stream.of(plan.exact()), schedules.stream()).toList();
    List<Series> steps = new ArrayList<>();
    List<Series> thresholds = new ArrayList<>();
    for (Schedule schedule : shown) {
      Model model = model(schedule);
      String label = name.apply(PaperAlgorithm.learned(schedule));
      steps.add(plan.series(label, Style.LINE, t -> Interval.exact(model.eta()[t])));
      thresholds.add(plan.series(label, Style.LINE, t -> Interval.exact(model.lambda()[t])));
    }
    String file = "-by-" + varied.replace(' ', '-');
    Axis x = Axis.linear("Iteration");
    return List.of(
        system.figure("eta" + file, "Step sizes by " + varied, x, Axis.linear("η"), steps),
        system.figure("lambda" + file, "Thresholds by " + varied, x, Axis.linear("λ"), thresholds));
  }

  /** There is one training of each schedule, so the intervals here are over its layers. */
  private List<Claim> claims() {
    List<Schedule> sizes = plan.bySketchSize();
    List<Case> larger =
        IntStream.range(1, sizes.size())
            .mapToObj(i -> stepGain(sizes.get(i - 1), sizes.get(i)))
            .toList();
    return List.of(
        Claim.above(
            "Exact layers learn longer steps than sketched ones (difference of η, times m)",
            system,
            0,
            plan.byPeriod().stream().map(this::exactStepLead).toList()),
        Claim.above(
            "Larger sketches learn longer steps (difference of η on sketched layers, times m)",
            system,
            0,
            larger),
        closeThresholds(
            "for P up to 3",
            plan.byPeriod().stream().filter(s -> s.period() <= 3),
            PaperAlgorithm::byPeriod),
        closeThresholds(
            "for the two largest sketches", sizes.stream().limit(2), PaperAlgorithm::bySketchSize));
  }

  private Claim closeThresholds(
      String where, Stream<Schedule> schedules, Function<PaperAlgorithm, String> name) {
    double exact = thresholdSum(model(plan.exact())).value();
    List<Case> cases =
        schedules
            .map(PaperAlgorithm::learned)
            .map(
                a -> new Case(name.apply(a), thresholdSum(model(a.schedule())).map(s -> s / exact)))
            .toList();
    return Claim.nearOne("Σλ is close to DU-ISTA's (within 25%) " + where, system, CLOSE, cases);
  }

  /** Over the periods: the exact layer's η less the mean of the sketched ones that follow it. */
  private Case exactStepLead(Schedule schedule) {
    double[] eta = model(schedule).eta();
    double[] leads =
        layers()
            .filter(t -> schedule.isExact(t) && t + 1 < eta.length)
            .mapToDouble(t -> eta[t] - mean(eta, t + 1, t + schedule.period()))
            .toArray();
    return new Case(
        "P=" + schedule.period(), Ratio.mean(leads).map(lead -> lead * system.pilotLength()));
  }

  private static double mean(double[] values, int from, int to) {
    return Arrays.stream(values, from, Math.min(to, values.length)).average().orElseThrow();
  }

  private Case stepGain(Schedule larger, Schedule smaller) {
    double[] gains =
        layers()
            .filter(t -> !larger.isExact(t))
            .mapToDouble(t -> model(larger).eta()[t] - model(smaller).eta()[t])
            .toArray();
    return new Case(
        "l=" + larger.sketchSize() + " less l=" + smaller.sketchSize(),
        Ratio.mean(gains).map(gain -> gain * system.pilotLength()));
  }

  private Interval stepSum(Model model, boolean exact) {
    return Interval.exact(
        layers()
            .filter(t -> model.schedule().isExact(t) == exact)
            .mapToDouble(t -> model.eta()[t])
            .sum());
  }

  private static Interval thresholdSum(Model model) {
    return Interval.exact(Arrays.stream(model.lambda()).sum());
  }

  private IntStream layers() {
    return IntStream.range(0, plan.layers());
  }

  private Model model(Schedule schedule) {
    return trained.model(system, schedule);
  }
}
