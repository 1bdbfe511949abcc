package dev.grantfree.study.paper;

import dev.grantfree.measure.stats.Interval;
import dev.grantfree.measure.stats.Ratio;
import dev.grantfree.receiver.Schedule;
import dev.grantfree.receiver.unfolded.Model;
import dev.grantfree.study.output.ReportSection;
import dev.grantfree.study.output.Row;
import dev.grantfree.study.paper.Claim.Case;
import dev.grantfree.view.figure.Axis;
import dev.grantfree.view.figure.Figure;
import dev.grantfree.view.figure.Series;
import dev.grantfree.view.figure.Series.Point;
import dev.grantfree.view.figure.Series.Style;
import dev.grantfree.view.html.Html;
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

  private final Lineup lineup;
  private final SystemSize system;
  private final Trainings trainings;

  LearnedParameters(Lineup lineup, Trainings trainings) {
    this.lineup = lineup;
    this.system = lineup.system();
    this.trainings = trainings;
  }

  Chapter chapter() {
    List<Figure> figures =
        new ArrayList<>(figures("period", lineup.byPeriod(), PaperAlgorithm::byPeriod));
    figures.addAll(figures("sketch size", lineup.bySketchSize(), PaperAlgorithm::bySketchSize));
    List<Model> models = lineup.cohorts().stream().flatMap(List::stream).map(this::model).toList();
    Table table = new Table("Schedule", "Σ η, exact layers", "Σ η, sketched layers", "Σ λ");
    for (Model model : models) {
      table.row(
          model.schedule().label(),
          stepSum(model, true).describe(),
          stepSum(model, false).describe(),
          thresholdSum(model).describe());
    }
    return new Chapter(
        new ReportSection(
            "Learned parameters, " + system.label(), List.<Html>of(table.html()), figures),
        models.stream().flatMap(this::rows).toList(),
        claims());
  }

  private List<Figure> figures(
      String varied, List<Schedule> schedules, Function<PaperAlgorithm, String> name) {
    List<Schedule> shown = Stream.concat(Stream.of(lineup.exact()), schedules.stream()).toList();
    Function<Function<Model, double[]>, List<Series>> series =
        parameter ->
            shown.stream()
                .map(
                    schedule ->
                        series(
                            name.apply(PaperAlgorithm.learned(schedule)),
                            parameter.apply(model(schedule))))
                .toList();
    String by = " by " + varied + ", " + system.label();
    String file = "-by-" + varied.replace(' ', '-');
    return List.of(
        new Figure(
            system.fileName("eta" + file),
            "Step sizes" + by,
            Axis.linear("Iteration"),
            Axis.linear("η"),
            series.apply(Model::eta)),
        new Figure(
            system.fileName("lambda" + file),
            "Thresholds" + by,
            Axis.linear("Iteration"),
            Axis.linear("λ"),
            series.apply(Model::lambda)));
  }

  private static Series series(String name, double[] values) {
    return new Series(
        name,
        Style.LINE,
        IntStream.range(0, values.length).mapToObj(t -> Point.of(t + 1, values[t])).toList());
  }

  private Stream<Row> rows(Model model) {
    PaperAlgorithm contender = PaperAlgorithm.learned(model.schedule());
    Stream<Row> byLayer =
        layers()
            .boxed()
            .flatMap(
                t ->
                    Stream.of(
                        new Row(
                            contender.labels(system, t + 1),
                            "eta",
                            Interval.exact(model.eta()[t]),
                            0),
                        new Row(
                            contender.labels(system, t + 1),
                            "lambda",
                            Interval.exact(model.lambda()[t]),
                            0)));
    return Stream.concat(
        byLayer,
        Stream.of(
            new Row(contender.labels(system), "eta-sum-exact", stepSum(model, true), 0),
            new Row(contender.labels(system), "eta-sum-sketched", stepSum(model, false), 0),
            new Row(contender.labels(system), "lambda-sum", thresholdSum(model), 0)));
  }

  /** There is one training of each schedule, so the intervals here are over its layers. */
  private List<Claim> claims() {
    List<Schedule> sizes = lineup.bySketchSize();
    List<Case> larger =
        IntStream.range(1, sizes.size())
            .mapToObj(i -> stepGain(sizes.get(i - 1), sizes.get(i)))
            .toList();
    return List.of(
        Claim.over(
            "Exact layers learn longer steps than sketched ones (difference of η, times m)",
            system,
            lineup.byPeriod().stream().map(this::exactStepLead).toList(),
            lead -> Ruling.above(lead, 0)),
        Claim.over(
            "Larger sketches learn longer steps (difference of η on sketched layers, times m)",
            system,
            larger,
            gain -> Ruling.above(gain, 0)),
        closeThresholds(
            "for P up to 3",
            lineup.byPeriod().stream().filter(s -> s.period() <= 3),
            PaperAlgorithm::byPeriod),
        closeThresholds(
            "for the two largest sketches", sizes.stream().limit(2), PaperAlgorithm::bySketchSize));
  }

  private Claim closeThresholds(
      String where, Stream<Schedule> schedules, Function<PaperAlgorithm, String> name) {
    double exact = thresholdSum(model(lineup.exact())).value();
    List<Case> cases =
        schedules
            .map(
                s ->
                    new Case(
                        name.apply(PaperAlgorithm.learned(s)),
                        thresholdSum(model(s)).map(sum -> sum / exact)))
            .toList();
    return Claim.over(
        "Σλ is close to DU-ISTA's (within 25%) " + where,
        system,
        cases,
        ratio -> Ruling.within(ratio, 1 - CLOSE, 1 + CLOSE));
  }

  /** Over the periods: the exact layer's η less the mean of the sketched ones that follow it. */
  private Case exactStepLead(Schedule schedule) {
    double[] eta = model(schedule).eta();
    double[] leads =
        layers()
            .filter(t -> schedule.isExact(t) && t + 1 < eta.length)
            .mapToDouble(
                t ->
                    eta[t]
                        - Arrays.stream(eta, t + 1, Math.min(t + schedule.period(), eta.length))
                            .average()
                            .orElseThrow())
            .toArray();
    return new Case(
        "P=" + schedule.period(), Ratio.mean(leads).map(lead -> lead * system.pilotLength()));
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
    return IntStream.range(0, lineup.plan().layers());
  }

  private Model model(Schedule schedule) {
    return trainings.model(system, schedule);
  }
}
