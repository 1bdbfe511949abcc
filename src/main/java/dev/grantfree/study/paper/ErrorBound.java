package dev.grantfree.study.paper;

import dev.grantfree.measure.stats.Interval;
import dev.grantfree.measure.stats.Ratio;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.paper.MiniBatch;
import dev.grantfree.study.Runner;
import dev.grantfree.study.output.ResultRow;
import dev.grantfree.study.paper.BoundSample.BoundTerms;
import dev.grantfree.study.paper.Claim.Case;
import dev.grantfree.view.figure.Axis;
import dev.grantfree.view.figure.Figure;
import dev.grantfree.view.figure.Series;
import dev.grantfree.view.figure.Series.DataPoint;
import dev.grantfree.view.figure.Series.Style;
import dev.grantfree.view.html.Html;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/**
 * The convergence analysis beside what the proposed model does, on a signal of each test matrix.
 */
final class ErrorBound {
  // Our reading of "≈".
  private static final double ABOUT = 0.1;

  private record BoundCurve(String name, String measure, ToDoubleFunction<BoundTerms> term) {}

  private static final List<BoundCurve> CURVES =
      List.of(
          new BoundCurve("Measured error", "error-norm", BoundTerms::error),
          new BoundCurve("First term, as written", "bound-first-term", BoundTerms::start),
          new BoundCurve(
              "First term, on the support",
              "bound-first-term-on-support",
              BoundTerms::startOnSupport),
          new BoundCurve("Noise term", "bound-noise-term", BoundTerms::noise),
          new BoundCurve("Threshold term", "bound-threshold-term", BoundTerms::thresholds));

  private final SystemPlan plan;
  private final SystemSize system;
  private final List<List<BoundSample>> byReplication;
  private final List<BoundSample> samples;

  ErrorBound(TrainedModels trained, Runner runner) {
    this.plan = trained.plan();
    this.system = plan.system();
    BiFunction<Replication, MiniBatch, BoundSample> measure =
        (replication, batch) ->
            BoundSample.measure(
                trained.model(replication, plan.proposed()), batch, plan.bySketchSize());
    this.byReplication =
        plan.onTestMatrices(runner, "Error bound", "bound", BoundSample.class, measure);
    this.samples = byReplication.stream().flatMap(List::stream).toList();
  }

  ExperimentReport report() {
    Html note =
        Html.element(
            "p.note",
            "Theorem 1 bounds the error's norm by the sum of the first, noise and threshold terms. "
                + "Assumptions 1 and 4 only name constants, which are measured here. Curves are geometric means.");
    List<Figure> figures = List.of(termsFigure(), entryRatioFigure());
    return new ExperimentReport(
        "Error bound, " + system.label(), List.of(note), figures, rows(), claims());
  }

  private Figure termsFigure() {
    List<Series> series =
        CURVES.stream().map(c -> plan.series(c.name(), Style.CURVE, t -> term(c, t))).toList();
    String caption = "The terms of the bound for " + plan.proposed().label();
    return system.figure(
        "error-bound", caption, Axis.linear("Iteration"), Axis.log("Norm"), series);
  }

  private Figure entryRatioFigure() {
    List<DataPoint> measured = new ArrayList<>();
    List<DataPoint> predicted = new ArrayList<>();
    for (int size : system.sketchSizes()) {
      measured.add(DataPoint.of(size, entryRatio(size)));
      predicted.add(DataPoint.of(size, predictedEntryRatio(size)));
    }
    return system.figure(
        "c-over-d",
        "The largest entry of A over that of SᵀSA",
        Axis.log("Sketch size l"),
        Axis.linear("C/D"),
        List.of(
            new Series("Measured", Style.POINTS, measured),
            new Series("√(l/(l+m))", Style.GUIDE, predicted)));
  }

  private List<ResultRow> rows() {
    List<ResultRow> rows = new ArrayList<>();
    PaperAlgorithm proposed = PaperAlgorithm.learned(plan.proposed());
    for (BoundCurve curve : CURVES) {
      for (int t = 0; t < plan.layers(); t++) {
        rows.add(proposed.row(system, t, curve.measure(), term(curve, t), samples.size()));
      }
    }
    for (Schedule schedule : plan.bySketchSize()) {
      Interval ratio = entryRatio(schedule.sketchSize());
      rows.add(PaperAlgorithm.learned(schedule).row(system, "c-over-d", ratio, samples.size()));
    }
    return rows;
  }

  private List<Claim> claims() {
    int last = plan.layers() - 1;
    List<Case> entryRatios =
        system.sketchSizes().stream()
            .map(
                l -> new Case("l=" + l, entryRatio(l).map(ratio -> ratio / predictedEntryRatio(l))))
            .toList();
    Interval growth = overTrainings(s -> s.layers().get(last).start() / s.layers().get(0).start());
    List<Case> isometry =
        List.of(
            new Case("δ of A/√m is at least", geometricMean(samples, BoundSample::exactIsometry)),
            new Case("of SA/√m", geometricMean(samples, BoundSample::sketchedIsometry)));
    return List.of(
        Claim.nearOne(
            "C/D is about √(l/(l+m)) (their ratio within 10% of 1)", system, ABOUT, entryRatios),
        inEveryLayer(
            "The error stays below the bound (Theorem 1)", terms -> terms.error() < terms.bound()),
        Claim.atMost(
                "The bound's first term shrinks (Corollary 1)",
                system,
                Math.nextDown(1.0),
                List.of(new Case("last layer's over first layer's", growth)))
            .asCentral(),
        // One set of columns can disprove the property, but not prove it.
        Claim.over(
            "A and SA are restricted isometries of order 2s, with δ < 1 (Assumption 2)",
            system,
            isometry,
            delta -> delta.low() >= 1 ? ClaimVerdict.DOES_NOT_HOLD : ClaimVerdict.UNCLEAR),
        inEveryLayer(
            "The learned thresholds are as high as Assumption 3 asks",
            terms -> terms.thresholdShare() >= 1));
  }

  private Claim inEveryLayer(String statement, Predicate<BoundTerms> condition) {
    List<BoundTerms> all = samples.stream().flatMap(sample -> sample.layers().stream()).toList();
    long met = all.stream().filter(condition).count();
    return new Claim(
        statement,
        system.label(),
        "in " + met + " of " + all.size() + " layers run",
        ClaimVerdict.of(met == all.size()));
  }

  private Interval term(BoundCurve curve, int layer) {
    return overTrainings(sample -> curve.term().applyAsDouble(sample.layers().get(layer)));
  }

  private Interval entryRatio(int sketchSize) {
    int index = system.sketchSizes().indexOf(sketchSize);
    return Ratio.mean(samples.stream().mapToDouble(s -> s.entryRatios()[index]).toArray());
  }

  private double predictedEntryRatio(double sketchSize) {
    return Math.sqrt(sketchSize / (sketchSize + system.pilotLength()));
  }

  /** For a figure that depends on the model, and not on the matrices alone. */
  private Interval overTrainings(ToDoubleFunction<BoundSample> figure) {
    return OverReplications.geometricMean(
        byReplication.stream().map(replication -> geometricMean(replication, figure)).toList());
  }

  private static Interval geometricMean(
      List<BoundSample> samples, ToDoubleFunction<BoundSample> figure) {
    return Ratio.mean(samples.stream().mapToDouble(figure).map(Math::log).toArray()).map(Math::exp);
  }
}
