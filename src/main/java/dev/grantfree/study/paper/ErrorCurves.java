package dev.grantfree.study.paper;

import dev.grantfree.measure.stats.Interval;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.study.output.ResultRow;
import dev.grantfree.view.figure.Axis;
import dev.grantfree.view.figure.Figure;
import dev.grantfree.view.figure.Series;
import dev.grantfree.view.figure.Series.DataPoint;
import dev.grantfree.view.figure.Series.Style;
import dev.grantfree.view.html.Html;
import dev.grantfree.view.html.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** MSE against iteration in one system: by period, by sketch size and by kind of sketch. */
final class ErrorCurves {
  private final TestErrors errors;
  private final SystemPlan plan;
  private final SystemSize system;

  ErrorCurves(TestErrors errors) {
    this.errors = errors;
    this.plan = errors.plan();
    this.system = plan.system();
  }

  ExperimentReport report() {
    Schedule proposed = plan.proposed();
    String size = ", l=" + proposed.sketchSize();
    String period = ", P=" + proposed.period();
    List<Series> byPeriod = withReferences(plan.byPeriod(), PaperAlgorithm::byPeriod);
    List<Series> bySize = withReferences(plan.bySketchSize(), PaperAlgorithm::bySketchSize);
    List<Figure> figures = new ArrayList<>();
    figures.add(figure("mse-by-period", "DU-PSISTA by period" + size, byPeriod));
    figures.add(figure("mse-by-sketch-size", "DU-PSISTA by sketch size" + period, bySize));
    if (!plan.withCountSketch().isEmpty()) {
      figures.add(
          figure("mse-by-sketch-kind", "Gaussian sketch and Count Sketch" + size, bothKinds()));
    }
    Html note =
        Html.element(
            "p.note",
            "Curves follow the finished network from layer to layer. The table is at its last layer."
                + " A signal has blown up if its estimate is worse than zero; capped figures count zero instead.");
    List<Claim> claims = new AccuracyClaims(errors).all();
    return new ExperimentReport(
        "Accuracy, " + system.label(), List.of(note, table()), figures, rows(), claims);
  }

  private List<Series> withReferences(
      List<Schedule> schedules, Function<PaperAlgorithm, String> name) {
    List<PaperAlgorithm> shown = new ArrayList<>(List.of(PaperAlgorithm.learned(plan.exact())));
    schedules.forEach(schedule -> shown.add(PaperAlgorithm.learned(schedule)));
    shown.add(PaperAlgorithm.learned(plan.sketchedOnly()));
    shown.add(PaperAlgorithm.classic(plan.exact()));
    shown.add(PaperAlgorithm.classic(plan.sketchedOnly()));
    List<Series> series =
        new ArrayList<>(shown.stream().map(c -> curve(name.apply(c), c)).toList());
    List<DataPoint> band = new ArrayList<>();
    for (DataPoint exact : series.get(0).points()) {
      double error = exact.y().value();
      band.add(new DataPoint(exact.x(), new Interval(error, error, 2 * error)));
    }
    series.add(new Series("Up to twice DU-ISTA", Style.BAND, band));
    return series;
  }

  private List<Series> bothKinds() {
    List<Series> series = new ArrayList<>();
    for (Schedule schedule : plan.withCountSketch()) {
      PaperAlgorithm count = PaperAlgorithm.learned(schedule);
      series.add(curve(count.byPeriod() + ", Gaussian", count.withSketch(SketchKind.GAUSSIAN)));
      series.add(curve(count.byPeriod() + ", Count", count));
    }
    return series;
  }

  private Series curve(String name, PaperAlgorithm algorithm) {
    return plan.series(name, Style.CURVE, t -> errors.meanSquaredError(algorithm, t));
  }

  private Figure figure(String name, String caption, List<Series> series) {
    // An estimate of zero has an MSE equal to the activity. Curves that diverge leave at the top.
    Axis error =
        Axis.log("MSE of an entry").between(Double.NaN, 4 * plan.study().conditions().activity());
    return system.figure(name, caption, Axis.linear("Iteration"), error, series);
  }

  private Html table() {
    Table table =
        new Table(
            "Algorithm",
            "Schedule",
            "NMSE (dB)",
            "Blown up, of " + errors.signals(),
            "Capped NMSE (dB)",
            "Over DU-ISTA's");
    for (PaperAlgorithm algorithm : errors.algorithms()) {
      if (algorithm.schedule().layers() == plan.layers()) {
        table.row(
            algorithm.algorithm(),
            algorithm.schedule().label(),
            errors.nmseDb(algorithm).describe(),
            Integer.toString(errors.blownUp(algorithm)),
            errors.cappedNmseDb(algorithm).describe(),
            errors.errorRatio(algorithm, PaperAlgorithm.learned(plan.exact())).describe());
      }
    }
    return table.html();
  }

  private List<ResultRow> rows() {
    List<ResultRow> rows = new ArrayList<>();
    long signals = errors.signals();
    for (PaperAlgorithm algorithm : errors.algorithms()) {
      Interval blownUp = Interval.exact(errors.blownUp(algorithm));
      rows.add(algorithm.row(system, "nmse-db", errors.nmseDb(algorithm), signals));
      rows.add(algorithm.row(system, "capped-nmse-db", errors.cappedNmseDb(algorithm), signals));
      rows.add(algorithm.row(system, "blown-up-signals", blownUp, signals));
      for (int t = 0; t < algorithm.schedule().layers(); t++) {
        rows.add(algorithm.row(system, t, "mse", errors.meanSquaredError(algorithm, t), signals));
      }
    }
    return rows;
  }
}
