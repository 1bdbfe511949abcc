package dev.grantfree.study.sweep;

import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.MissedAtFalseAlarm;
import dev.grantfree.study.output.Findings;
import dev.grantfree.study.output.ReportSection;
import dev.grantfree.study.output.ResultRow;
import dev.grantfree.study.output.TextTable;
import dev.grantfree.view.figure.Figure;
import dev.grantfree.view.html.Html;
import dev.grantfree.view.html.Table;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Turns a sweep's estimates into rows, report sections and a summary. */
final class SweepReport {
  private static final int MOST_SUMMARY_LINES = 40;
  private static final int MOST_FRONT_FIGURES = 12;

  private final SweepPlan plan;
  private final List<MeasuredPoint> points;
  private final List<Measure> measures;
  private final SweepFigures figures = new SweepFigures();

  SweepReport(SweepPlan plan, List<MeasuredPoint> points) {
    this.plan = plan;
    this.points = points;
    this.measures =
        Plot.measures(plan.mode()).stream()
            .filter(m -> !m.equals(Measures.TIME_MS) || plan.timed())
            .toList();
  }

  Findings findings() {
    List<ReportSection> sections = new ArrayList<>();
    List<Figure> asked =
        plan.plots().stream().flatMap(p -> figures.draw(p, points).stream()).toList();
    if (!asked.isEmpty()) {
      sections.add(new ReportSection("Figures", List.of(), asked));
    }
    if (Front.rivals(points).size() < points.size()) {
      List<Figure> fronts = frontFigures();
      if (!fronts.isEmpty()) {
        sections.add(new ReportSection("Accuracy against cost", List.of(), fronts));
      }
      costs().forEach(cost -> sections.add(frontTable(cost)));
    }
    sections.add(
        new ReportSection(
            "All points", List.of(method(), html(table(points, measures))), List.of()));
    String summary =
        String.join("\n\n", Stream.concat(Stream.of(summary()), notes().stream()).toList());
    return new Findings(rows(), sections, summary);
  }

  private List<String> notes() {
    List<String> notes = new ArrayList<>(plan.notes());
    Measure fair = Measures.MISSED_AT_FALSE_ALARM;
    long unreadable = points.stream().filter(point -> point.unreadable(fair)).count();
    if (unreadable > 0) {
      notes.add(
          0,
          String.format(
              Locale.ROOT,
              "%s is n/a at %d of %d points: a replication had too few silent scores for"
                  + " receiver.false-alarm (it needs %d false alarms, so raise slots), or its"
                  + " threshold was over 250 times off.",
              fair.name(),
              unreadable,
              points.size(),
              MissedAtFalseAlarm.FEWEST_FALSE_ALARMS));
    }
    return notes;
  }

  private List<Measure> costs() {
    return Stream.of(Measures.MULTIPLY_ADDS, Measures.TIME_MS, Measures.LATENCY_P99_MS)
        .filter(measures::contains)
        .toList();
  }

  private List<ResultRow> rows() {
    List<String> keys = Labels.keys(plan.points());
    List<ResultRow> rows = new ArrayList<>();
    for (MeasuredPoint measured : points) {
      Map<String, String> labels = new LinkedHashMap<>();
      if (!measured.point().variant().isEmpty()) {
        labels.put("variant", measured.point().variant());
      }
      keys.forEach(key -> labels.put(key, measured.point().label(key)));
      measures.forEach(
          m -> rows.add(new ResultRow(labels, m.name(), measured.get(m), measured.slots(m))));
    }
    return rows;
  }

  private List<Figure> frontFigures() {
    Map<String, List<MeasuredPoint>> situations = Front.rivals(points);
    List<Figure> drawn = new ArrayList<>();
    situations.forEach(
        (situation, rivals) -> {
          // One point a variant shows nothing that the tables and the other figures do not.
          boolean curves = Labels.group(rivals, m -> m.point().variant()).size() < rivals.size();
          if (situations.size() == 1 || (curves && situations.size() <= MOST_FRONT_FIGURES)) {
            costs().forEach(cost -> drawn.add(frontFigure(situation, rivals, cost)));
          }
        });
    return drawn;
  }

  private Figure frontFigure(String situation, List<MeasuredPoint> rivals, Measure cost) {
    Front front = Front.of(rivals, cost);
    Plot plot = new Plot(cost.name(), front.accuracy(), Plot.LAYERS, Optional.empty());
    return figures.figure(plot, situation, rivals, List.of(front.staircase(rivals)));
  }

  private ReportSection frontTable(Measure cost) {
    String note =
        "For each cell and traffic, the receivers that beat every cheaper one by 0.1 dB"
            + rankedBy(cost)
            + ".";
    return new ReportSection(
        "The front by " + StringUtils.uncapitalize(cost.heading()),
        List.of(Html.element("p.note", note), html(table(onFront(cost), mainMeasures()))),
        List.of());
  }

  private String rankedBy(Measure cost) {
    return Front.rivals(points).values().stream()
        .map(rivals -> Front.of(rivals, cost).accuracy())
        .distinct()
        .map(
            by ->
                by.name()
                    + (by.equals(Measures.MISSED_DETECTION)
                        ? " (at false-alarm rates that differ)"
                        : ""))
        .collect(Collectors.joining(" or ", " in ", ""));
  }

  private List<Measure> mainMeasures() {
    return measures.stream().filter(measure -> !measure.is(Measure.Trait.DETAIL)).toList();
  }

  private List<MeasuredPoint> onFront(Measure cost) {
    return Front.rivals(points).values().stream()
        .flatMap(rivals -> Front.of(rivals, cost).best().stream())
        .toList();
  }

  private String summary() {
    List<Measure> shown = mainMeasures();
    if (points.size() <= MOST_SUMMARY_LINES) {
      return TextTable.of(table(points, shown));
    }
    List<MeasuredPoint> front = onFront(costs().get(0));
    return front.size() > MOST_SUMMARY_LINES
        ? points.size() + " points measured."
        : "Of "
            + points.size()
            + " points, these beat every cheaper one"
            + rankedBy(costs().get(0))
            + ":\n"
            + TextTable.of(table(front, shown));
  }

  private Html method() {
    String slots =
        plan.mode() == Mode.RECOVERY
            ? "Points with the same cell and traffic got the same pilots, signals and noise."
            : "Points with the same cell and traffic got the same pilots and new packets.";
    return Html.element(
        "p.note",
        "Replications of each point: "
            + plan.replications()
            + ". "
            + slots
            + " A rate after < had no errors, and is its 95% upper bound. "
            + String.join(" ", notes()));
  }

  private static List<List<String>> table(List<MeasuredPoint> rows, List<Measure> columns) {
    List<List<String>> lines = new ArrayList<>();
    lines.add(Stream.concat(Stream.of("Point"), columns.stream().map(Measure::heading)).toList());
    for (MeasuredPoint row : rows) {
      lines.add(
          Stream.concat(
                  Stream.of(
                      StringUtils.defaultIfEmpty(
                          Labels.of(row.point(), step -> true), "The scenario")),
                  columns.stream().map(measure -> row.get(measure).describe()))
              .toList());
    }
    return lines;
  }

  private static Html html(List<List<String>> lines) {
    Table table = new Table(lines.get(0));
    for (List<String> line : lines.subList(1, lines.size())) {
      Html[] cells = line.stream().map(Html::text).toArray(Html[]::new);
      cells[0] = Html.element("span.figure", cells[0]); // Keeps the name on one line.
      table.row(cells);
    }
    return table.html();
  }
}
