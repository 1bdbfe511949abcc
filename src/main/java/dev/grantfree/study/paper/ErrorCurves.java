package dev.grantfree.study.paper;

import dev.grantfree.measure.stats.Interval;
import dev.grantfree.receiver.Schedule;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.study.output.ReportSection;
import dev.grantfree.study.output.Row;
import dev.grantfree.view.figure.Axis;
import dev.grantfree.view.figure.Figure;
import dev.grantfree.view.figure.Series;
import dev.grantfree.view.figure.Series.Point;
import dev.grantfree.view.figure.Series.Style;
import dev.grantfree.view.html.Html;
import dev.grantfree.view.html.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** MSE against iteration in one system: by period, by sketch size and by kind of sketch. */
final class ErrorCurves {
  private final Scores scores;
  private final Lineup lineup;
  private final SystemSize system;

  ErrorCurves(Scores scores) {
    this.scores = scores;
    this.lineup = scores.lineup();
    this.system = lineup.system();
  }

  Chapter chapter() {
    Schedule proposed = lineup.proposed();
    List<Figure> figures = new ArrayList<>();
    figures.add(
        figure(
            "mse-by-period",
            "DU-PSISTA by period, l=" + proposed.sketchSize(),
            withReferences(lineup.byPeriod(), PaperAlgorithm::byPeriod)));
    figures.add(
        figure(
            "mse-by-sketch-size",
            "DU-PSISTA by sketch size, P=" + proposed.period(),
            withReferences(lineup.bySketchSize(), PaperAlgorithm::bySketchSize)));
    if (!lineup.withCountSketch().isEmpty()) {
      figures.add(
          figure(
              "mse-by-sketch-kind",
              "Gaussian sketch and Count Sketch, l=" + proposed.sketchSize(),
              bothKinds()));
    }
    Html note =
        Html.element(
            "p.note",
            "Curves follow the finished network from layer to layer. The table is at its last layer."
                + " A signal has blown up if its estimate is worse than zero; capped figures count zero instead.");
    return new Chapter(
        new ReportSection("Accuracy, " + system.label(), List.of(note, table()), figures),
        rows(),
        new AccuracyClaims(scores).all());
  }

  private List<Series> withReferences(
      List<Schedule> schedules, Function<PaperAlgorithm, String> name) {
    List<PaperAlgorithm> shown = new ArrayList<>(List.of(PaperAlgorithm.learned(lineup.exact())));
    schedules.forEach(schedule -> shown.add(PaperAlgorithm.learned(schedule)));
    shown.add(PaperAlgorithm.learned(lineup.sketchedOnly()));
    shown.add(PaperAlgorithm.classic(lineup.exact()));
    shown.add(PaperAlgorithm.classic(lineup.sketchedOnly()));
    List<Series> series =
        new ArrayList<>(shown.stream().map(c -> curve(name.apply(c), c)).toList());
    List<Point> band =
        series.get(0).points().stream()
            .map(
                p ->
                    new Point(p.x(), new Interval(p.y().value(), p.y().value(), 2 * p.y().value())))
            .toList();
    series.add(new Series("Up to twice DU-ISTA", Style.BAND, band));
    return series;
  }

  private List<Series> bothKinds() {
    List<Series> series = new ArrayList<>();
    for (Schedule schedule : lineup.withCountSketch()) {
      PaperAlgorithm count = PaperAlgorithm.learned(schedule);
      series.add(curve(count.byPeriod() + ", Gaussian", count.withSketch(SketchKind.GAUSSIAN)));
      series.add(curve(count.byPeriod() + ", Count", count));
    }
    return series;
  }

  private Series curve(String name, PaperAlgorithm contender) {
    return new Series(
        name,
        Style.CURVE,
        IntStream.rangeClosed(1, contender.schedule().layers())
            .mapToObj(t -> Point.of(t, scores.meanSquaredError(contender, t)))
            .toList());
  }

  private Figure figure(String name, String caption, List<Series> series) {
    // An estimate of zero has an MSE equal to the activity. Curves that diverge leave at the top.
    Axis error =
        Axis.log("MSE of an entry").between(Double.NaN, 4 * lineup.plan().conditions().activity());
    return new Figure(
        system.fileName(name),
        caption + ", " + system.label(),
        Axis.linear("Iteration"),
        error,
        series);
  }

  private Html table() {
    Table table =
        new Table(
            "Algorithm", "Schedule", "NMSE (dB)", "Blown up", "Capped NMSE (dB)", "Over DU-ISTA's");
    for (PaperAlgorithm contender : scores.contenders()) {
      if (contender.schedule().layers() == lineup.plan().layers()) {
        table.row(
            contender.algorithm(),
            contender.schedule().label(),
            scores.nmseDb(contender).describe(),
            Integer.toString(scores.blownUp(contender)),
            scores.cappedNmseDb(contender).describe(),
            scores.errorRatio(contender, PaperAlgorithm.learned(lineup.exact())).describe());
      }
    }
    return table.html();
  }

  private List<Row> rows() {
    List<Row> rows = new ArrayList<>();
    for (PaperAlgorithm contender : scores.contenders()) {
      rows.add(
          new Row(contender.labels(system), "nmse-db", scores.nmseDb(contender), scores.signals()));
      rows.add(
          new Row(
              contender.labels(system),
              "capped-nmse-db",
              scores.cappedNmseDb(contender),
              scores.signals()));
      rows.add(
          new Row(
              contender.labels(system),
              "blown-up-signals",
              Interval.exact(scores.blownUp(contender)),
              scores.signals()));
      for (int t = 1; t <= contender.schedule().layers(); t++) {
        rows.add(
            new Row(
                contender.labels(system, t),
                "mse",
                scores.meanSquaredError(contender, t),
                scores.signals()));
      }
    }
    return rows;
  }
}
