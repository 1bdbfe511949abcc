package dev.grantfree.study.paper;

import dev.grantfree.measure.stats.Interval;
import dev.grantfree.measure.stats.Ratio;
import dev.grantfree.receiver.unfolded.Model;
import dev.grantfree.study.Runner;
import dev.grantfree.study.Unit;
import dev.grantfree.study.output.ReportSection;
import dev.grantfree.study.output.Row;
import dev.grantfree.study.paper.BoundSample.Terms;
import dev.grantfree.study.paper.Claim.Case;
import dev.grantfree.view.figure.Axis;
import dev.grantfree.view.figure.Figure;
import dev.grantfree.view.figure.Series;
import dev.grantfree.view.figure.Series.Point;
import dev.grantfree.view.figure.Series.Style;
import dev.grantfree.view.html.Html;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The convergence analysis beside what the proposed model does, on a signal of each test matrix.
 */
final class ErrorBound {
  // Our reading of "≈".
  private static final double ABOUT = 0.1;

  private record Curve(String name, String measure, ToDoubleFunction<Terms> term) {}

  private static final List<Curve> CURVES =
      List.of(
          new Curve("Measured error", "error-norm", Terms::error),
          new Curve("First term, as written", "bound-first-term", Terms::start),
          new Curve(
              "First term, on the support", "bound-first-term-on-support", Terms::startOnSupport),
          new Curve("Noise term", "bound-noise-term", Terms::noise),
          new Curve("Threshold term", "bound-threshold-term", Terms::thresholds));

  private final Lineup lineup;
  private final SystemSize system;
  private final List<BoundSample> samples;

  private ErrorBound(Lineup lineup, List<BoundSample> samples) {
    this.lineup = lineup;
    this.system = lineup.system();
    this.samples = samples;
  }

  static Chapter chapter(Lineup lineup, Trainings trainings, Runner runner) {
    String system = lineup.system().label();
    Model model = trainings.model(lineup.system(), lineup.proposed());
    List<Unit<BoundSample>> units =
        IntStream.range(0, lineup.plan().testMatrices())
            .mapToObj(
                index ->
                    new Unit<>(
                        "bound " + system + " matrix " + index,
                        BoundSample.class,
                        1,
                        false,
                        () ->
                            BoundSample.measure(
                                model, lineup.testBatch(index), lineup.bySketchSize())))
            .toList();
    ErrorBound bound = new ErrorBound(lineup, runner.run("Error bound " + system, units));
    Html note =
        Html.element(
            "p.note",
            "Theorem 1 bounds the error's norm by the sum of the first, noise and threshold terms. "
                + "Assumptions 1 and 4 only name constants, which are measured here. Curves are geometric means.");
    ReportSection section =
        new ReportSection(
            "Error bound, " + system,
            List.of(note),
            List.of(bound.termsFigure(), bound.entryRatioFigure()));
    return new Chapter(section, bound.rows(), bound.claims());
  }

  private Figure termsFigure() {
    List<Series> series =
        CURVES.stream()
            .map(
                curve ->
                    new Series(
                        curve.name(),
                        Style.CURVE,
                        layers().mapToObj(t -> Point.of(t + 1, term(curve, t))).toList()))
            .toList();
    return new Figure(
        system.fileName("error-bound"),
        "The terms of the bound for " + lineup.proposed().label() + ", " + system.label(),
        Axis.linear("Iteration"),
        Axis.log("Norm"),
        series);
  }

  private Figure entryRatioFigure() {
    return new Figure(
        system.fileName("c-over-d"),
        "The largest entry of A over that of SᵀSA, " + system.label(),
        Axis.log("Sketch size l"),
        Axis.linear("C/D"),
        List.of(
            new Series(
                "Measured",
                Style.POINTS,
                sizes()
                    .mapToObj(i -> Point.of(system.sketchSizes().get(i), entryRatio(i)))
                    .toList()),
            new Series(
                "√(l/(l+m))",
                Style.GUIDE,
                sizes()
                    .mapToObj(i -> Point.of(system.sketchSizes().get(i), predictedEntryRatio(i)))
                    .toList())));
  }

  private List<Row> rows() {
    List<Row> rows = new ArrayList<>();
    PaperAlgorithm proposed = PaperAlgorithm.learned(lineup.proposed());
    for (Curve curve : CURVES) {
      layers()
          .forEach(
              t ->
                  rows.add(
                      new Row(
                          proposed.labels(system, t + 1),
                          curve.measure(),
                          term(curve, t),
                          samples.size())));
    }
    sizes()
        .forEach(
            i ->
                rows.add(
                    new Row(
                        PaperAlgorithm.learned(lineup.bySketchSize().get(i)).labels(system),
                        "c-over-d",
                        entryRatio(i),
                        samples.size())));
    return rows;
  }

  private List<Claim> claims() {
    int last = lineup.plan().layers() - 1;
    List<Case> entryRatios =
        sizes()
            .mapToObj(
                i ->
                    new Case(
                        "l=" + system.sketchSizes().get(i),
                        entryRatio(i).map(ratio -> ratio / predictedEntryRatio(i))))
            .toList();
    Case firstTerm =
        new Case(
            "last layer's over first layer's",
            geometricMean(
                sample -> sample.layers().get(last).start() / sample.layers().get(0).start()));
    List<Case> isometry =
        List.of(
            new Case("δ of A/√m is at least", geometricMean(BoundSample::exactIsometry)),
            new Case("of SA/√m", geometricMean(BoundSample::sketchedIsometry)));
    return List.of(
        Claim.over(
            "C/D is about √(l/(l+m)) (their ratio within 10% of 1)",
            system, entryRatios, ratio -> Ruling.within(ratio, 1 - ABOUT, 1 + ABOUT)),
        inEveryLayer(
            "The error stays below the bound (Theorem 1)", terms -> terms.error() < terms.bound()),
        Claim.over(
            "The bound's first term shrinks (Corollary 1)",
            system,
            List.of(firstTerm),
            growth -> Ruling.atMost(growth, Math.nextDown(1.0))),
        // One set of columns can disprove the property, but not prove it.
        Claim.over(
            "A and SA are restricted isometries of order 2s, with δ < 1 (Assumption 2)",
            system,
            isometry,
            delta -> delta.low() >= 1 ? Ruling.DOES_NOT_HOLD : Ruling.UNCLEAR),
        inEveryLayer(
            "The learned thresholds are as high as Assumption 3 asks",
            terms -> terms.thresholdShare() >= 1));
  }

  private Claim inEveryLayer(String statement, Predicate<Terms> condition) {
    List<Terms> all = samples.stream().flatMap(sample -> sample.layers().stream()).toList();
    long met = all.stream().filter(condition).count();
    return new Claim(
        statement,
        system.label(),
        "in " + met + " of " + all.size() + " layers run",
        Ruling.of(met == all.size()));
  }

  private Interval term(Curve curve, int layer) {
    return geometricMean(sample -> curve.term().applyAsDouble(sample.layers().get(layer)));
  }

  private Interval entryRatio(int size) {
    return Ratio.mean(samples.stream().mapToDouble(sample -> sample.entryRatios()[size]).toArray());
  }

  private double predictedEntryRatio(int size) {
    double l = system.sketchSizes().get(size);
    return Math.sqrt(l / (l + system.pilotLength()));
  }

  private Interval geometricMean(ToDoubleFunction<BoundSample> figure) {
    return Ratio.mean(samples.stream().mapToDouble(figure).map(Math::log).toArray()).map(Math::exp);
  }

  private IntStream layers() {
    return IntStream.range(0, lineup.plan().layers());
  }

  private IntStream sizes() {
    return IntStream.range(0, system.sketchSizes().size());
  }
}
