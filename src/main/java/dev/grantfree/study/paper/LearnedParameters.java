package dev.grantfree.study.paper;

import dev.grantfree.measure.stats.Interval;
import dev.grantfree.measure.stats.Ratio;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.Schedule;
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
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The η and λ that training found in one system, their sums, and what the paper reads in them. */
final class LearnedParameters {
  // Our reading of "quite close".
  private static final double CLOSE = 0.25;

  private final SystemPlan plan;
  private final SystemSize system;
  private final TrainedModels trained;

  LearnedParameters(TrainedModels trained) {
    this.plan = trained.plan();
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
      PaperAlgorithm algorithm = PaperAlgorithm.learned(schedule);
      for (int t = 0; t < plan.layers(); t++) {
        rows.add(algorithm.row(system, t, "eta", step(schedule, t), 0));
        rows.add(algorithm.row(system, t, "lambda", threshold(schedule, t), 0));
      }
      Interval exact = mean(schedule, model -> stepSum(model, true));
      Interval sketched = mean(schedule, model -> stepSum(model, false));
      Interval thresholds = mean(schedule, LearnedParameters::thresholdSum);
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
      String label = name.apply(PaperAlgorithm.learned(schedule));
      steps.add(plan.series(label, Style.LINE, t -> step(schedule, t)));
      thresholds.add(plan.series(label, Style.LINE, t -> threshold(schedule, t)));
    }
    String file = "-by-" + varied.replace(' ', '-');
    Axis x = Axis.linear("Iteration");
    return List.of(
        system.figure("eta" + file, "Step sizes by " + varied, x, Axis.linear("η"), steps),
        system.figure("lambda" + file, "Thresholds by " + varied, x, Axis.linear("λ"), thresholds));
  }

  /** Within one training, the interval of a difference of η is over its layers. */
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
    List<Case> cases =
        schedules
            .map(s -> new Case(name.apply(PaperAlgorithm.learned(s)), thresholdsOverExact(s)))
            .toList();
    return Claim.nearOne("Σλ is close to DU-ISTA's (within 25%) " + where, system, CLOSE, cases);
  }

  private Interval thresholdsOverExact(Schedule schedule) {
    return OverReplications.geometricMean(
        each(
            r ->
                Interval.exact(
                    thresholdSum(trained.model(r, schedule))
                        / thresholdSum(trained.model(r, plan.exact())))));
  }

  /** Over the periods: the exact layer's η less the mean of the sketched ones that follow it. */
  private Case exactStepLead(Schedule schedule) {
    return stepDifference(
        "P=" + schedule.period(),
        replication -> {
          double[] eta = trained.model(replication, schedule).eta();
          return layers()
              .filter(t -> schedule.isExact(t) && t + 1 < eta.length)
              .mapToDouble(t -> eta[t] - mean(eta, t + 1, t + schedule.period()));
        });
  }

  private static double mean(double[] values, int from, int to) {
    return Arrays.stream(values, from, Math.min(to, values.length)).average().orElseThrow();
  }

  private Interval mean(Schedule schedule, ToDoubleFunction<Model> figure) {
    return OverReplications.mean(
        each(r -> Interval.exact(figure.applyAsDouble(trained.model(r, schedule)))));
  }

  private Case stepGain(Schedule larger, Schedule smaller) {
    return stepDifference(
        "l=" + larger.sketchSize() + " less l=" + smaller.sketchSize(),
        replication -> {
          double[] above = trained.model(replication, larger).eta();
          double[] below = trained.model(replication, smaller).eta();
          return layers().filter(t -> !larger.isExact(t)).mapToDouble(t -> above[t] - below[t]);
        });
  }

  private Case stepDifference(String name, Function<Replication, DoubleStream> byLayer) {
    Interval difference = OverReplications.mean(each(r -> Ratio.mean(byLayer.apply(r).toArray())));
    return new Case(name, difference.map(d -> d * system.pilotLength()));
  }

  private Interval step(Schedule schedule, int layer) {
    return mean(schedule, model -> model.eta()[layer]);
  }

  private Interval threshold(Schedule schedule, int layer) {
    return mean(schedule, model -> model.lambda()[layer]);
  }

  private double stepSum(Model model, boolean exact) {
    return layers()
        .filter(t -> model.schedule().isExact(t) == exact)
        .mapToDouble(t -> model.eta()[t])
        .sum();
  }

  private static double thresholdSum(Model model) {
    return Arrays.stream(model.lambda()).sum();
  }

  private IntStream layers() {
    return IntStream.range(0, plan.layers());
  }

  private List<Interval> each(Function<Replication, Interval> figure) {
    return plan.replications().stream().map(figure).toList();
  }
}
