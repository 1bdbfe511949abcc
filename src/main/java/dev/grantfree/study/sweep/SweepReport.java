package dev.grantfree.study.sweep;

import dev.grantfree.core.Text;
import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.MissedAtFalseAlarm;
import dev.grantfree.measure.stats.Interval;
import dev.grantfree.study.output.Findings;
import dev.grantfree.study.output.ReportSection;
import dev.grantfree.study.output.ResultRow;
import dev.grantfree.view.figure.Axis;
import dev.grantfree.view.figure.Figure;
import dev.grantfree.view.html.Html;
import dev.grantfree.view.html.Units;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns a sweep's estimates into rows, report sections and a summary. */
final class SweepReport {
  private static final int MOST_SUMMARY_LINES = 40;
  private static final int MOST_FRONT_FIGURES = 12;

  /** With a smaller share on time, it is the shedding of slots that leaves too few scores. */
  private static final double FEW_ON_TIME = 0.1;

  private static final String WEIGHTED =
      Interval.WEIGHTED_MARK
          + " Weighted: estimated by importance sampling of weak signals and crowded slots. A failure"
          + " with another cause is in the rate only if it is common enough to occur in the slots.";

  private final SweepPlan plan;
  private final List<MeasuredPoint> points;
  private final List<Measure> measures;
  private final SweepFigures figures = new SweepFigures();

  SweepReport(SweepPlan plan, List<MeasuredPoint> points) {
    this.plan = plan;
    this.points = points;
    this.measures =
        plan.mode().measures(plan.points()).stream()
            .filter(m -> !m.equals(Measures.TIME_MS) || plan.timed())
            .filter(m -> !m.optional() || points.stream().anyMatch(point -> point.get(m).known()))
            .toList();
  }

  Findings findings() {
    List<ReportSection> sections = new ArrayList<>();
    PointTable table = new PointTable(plan.points(), points);
    List<Figure> asked =
        plan.plots().stream().flatMap(p -> figures.draw(p, points).stream()).toList();
    List<String> notes = notes();
    sections.add(results(table, notes));
    if (!asked.isEmpty()) {
      sections.add(new ReportSection("Figures", List.of(), asked));
    }
    List<Figure> fronts = hasRivals() ? frontFigures() : List.of();
    if (!fronts.isEmpty()) {
      sections.add(new ReportSection("Accuracy against cost", List.of(), fronts));
    }
    List<Measure> others =
        measures.stream().filter(measure -> !mainMeasures().contains(measure)).toList();
    if (!others.isEmpty()) {
      sections.add(
          new ReportSection(
              "Other measures",
              List.of(
                  Html.element(
                      "details",
                      Html.element("summary", "Show all"),
                      table.html(others, Map.of()))),
              List.of()));
    }
    String summary =
        String.join("\n\n", Stream.concat(Stream.of(summary()), notes.stream()).toList());
    List<String> ofResults = new ArrayList<>(notes);
    figures.warning().ifPresent(ofResults::remove);
    ofResults.remove(WEIGHTED);
    return new Findings(rows(), sections, summary, Notes.warningsAmong(ofResults), axes());
  }

  private Map<String, Axis> axes() {
    Map<String, Axis> axes = new HashMap<>();
    Labels.keys(plan.points())
        .forEach(key -> axes.put(key, KeyAxis.among(key, plan.points()).axis()));
    measures.forEach(measure -> axes.put(measure.name(), Plot.axis(measure)));
    return axes;
  }

  private ReportSection results(PointTable table, List<String> notes) {
    Map<String, List<MeasuredPoint>> fronts = new LinkedHashMap<>();
    List<String> remarks = new ArrayList<>(List.of(method()));
    if (hasRivals()) {
      costs()
          .forEach(
              cost ->
                  fronts.put(cost.unit() == Measure.Unit.COUNT ? "work" : "time", onFront(cost)));
      remarks.add(
          "The front holds, for each cell and traffic, the receivers that beat every cheaper one by 0.1 dB"
              + rankedBy(costs().get(0))
              + ".");
    }
    remarks.addAll(notes);
    return new ReportSection(
        "Results",
        Stream.concat(
                Stream.of(table.html(mainMeasures(), fronts)),
                remarks.stream().map(text -> Html.element("p.note", text)))
            .toList(),
        List.of());
  }

  private boolean hasRivals() {
    return Front.rivals(points).size() < points.size();
  }

  private List<String> notes() {
    List<String> notes = new ArrayList<>();
    List<Interval> rare = points.stream().flatMap(MeasuredPoint::rareMisses).toList();
    if (rare.stream().anyMatch(Interval::weighted)) {
      notes.add(WEIGHTED);
    } else if (plan.rareMisses() && rare.isEmpty()) {
      notes.add(
          Text.format(
              "No effect where no point misses under %s: study.%s.",
              Units.percent(MeasuredPoint.RARE), RareMisses.KEY));
    }
    notes.addAll(PointWarnings.of(points));
    figures.warning().ifPresent(notes::add);
    Measure atRate = Measures.MISSED_AT_FALSE_ALARM;
    List<MeasuredPoint> lacking =
        points.stream().filter(point -> point.unreadable(atRate)).toList();
    long shed =
        lacking.stream().filter(point -> point.get(Measures.ON_TIME).value() < FEW_ON_TIME).count();
    if (shed > 0) {
      notes.add(
          Text.format(
              "%s is n/a at %d of %d points, where few or no slots were on time; raise receiver.budget, or take a cheaper receiver.",
              atRate.name(), shed, points.size()));
    }
    long unreadable = lacking.size() - shed;
    if (unreadable > 0) {
      notes.add(
          Text.format(
              "%s is n/a at %d of %d points: a replication had too few silent scores for"
                  + " receiver.false-alarm (it needs %d false alarms, so raise slots), or its"
                  + " threshold was over 250 times off.",
              atRate.name(), unreadable, points.size(), MissedAtFalseAlarm.FEWEST_FALSE_ALARMS));
    }
    notes.addAll(plan.notes());
    long withoutEqualError =
        points.stream().filter(point -> point.unreadable(Measures.EQUAL_ERROR)).count();
    if (withoutEqualError > 0 && mainMeasures().contains(Measures.EQUAL_ERROR)) {
      notes.add(
          "equal-error is n/a at "
              + withoutEqualError
              + " of "
              + points.size()
              + " points: a replication had no senders, or the two rates cross over 250 times off its threshold.");
    }
    long withoutRoc =
        plan.plots().stream().anyMatch(plot -> plot.kind() == Plot.Content.ROC)
            ? points.stream().filter(point -> point.roc().isEmpty()).count()
            : 0;
    if (withoutRoc > 0) {
      notes.add(
          "There is no ROC at "
              + withoutRoc
              + " of "
              + points.size()
              + " points: their scores cannot tell, or an earlier release made their trials (then use a new folder).");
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
    return points.stream()
        .flatMap(point -> measures.stream().map(measure -> point.row(keys, measure)))
        .toList();
  }

  private List<Figure> frontFigures() {
    Map<String, List<MeasuredPoint>> situations = Front.rivals(points);
    List<Figure> drawn = new ArrayList<>();
    situations.forEach(
        (situation, rivals) -> {
          // One point a variant shows nothing that the tables and the other figures do not.
          boolean curves = Labels.group(rivals, m -> m.point().variant()).size() < rivals.size();
          if (situations.size() == 1 || (curves && situations.size() <= MOST_FRONT_FIGURES)) {
            for (Measure cost : costs()) {
              Front front = Front.of(rivals, cost);
              boolean anyCost = rivals.stream().anyMatch(rival -> rival.get(cost).known());
              if (anyCost && (situations.size() > 1 || !isAsked(front))) {
                drawn.add(
                    figures.figure(
                        new Plot(cost.name(), front.accuracy(), Plot.LAYERS),
                        situation,
                        rivals,
                        List.of(front.staircase(rivals))));
              }
            }
          }
        });
    return drawn;
  }

  /** Whether the study file asks for a figure of the same two measures. */
  private boolean isAsked(Front front) {
    return plan.plots().stream()
        .anyMatch(
            plot ->
                plot.x().equals(front.cost().name())
                    && plot.y().equals(front.accuracy())
                    && plot.panels().isEmpty());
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

  /** A detail is among them once a figure shows it. */
  private List<Measure> mainMeasures() {
    return measures.stream()
        .filter(
            measure ->
                !measure.is(Measure.Trait.DETAIL)
                    || plan.plots().stream().anyMatch(plot -> plot.y().equals(measure)))
        .toList();
  }

  private List<MeasuredPoint> onFront(Measure cost) {
    return Front.rivals(points).values().stream()
        .flatMap(rivals -> Front.of(rivals, cost).best().stream())
        .toList();
  }

  private String summary() {
    List<Measure> shown = mainMeasures();
    if (points.size() <= MOST_SUMMARY_LINES) {
      return new PointTable(plan.points(), points).text(shown);
    }
    List<MeasuredPoint> front = onFront(costs().get(0));
    return front.isEmpty() || front.size() > MOST_SUMMARY_LINES
        ? points.size() + " points measured."
        : "Of "
            + points.size()
            + " points, these beat every cheaper one"
            + rankedBy(costs().get(0))
            + ":\n"
            + new PointTable(plan.points(), front).text(shown);
  }

  private String method() {
    String slots =
        plan.mode() != Mode.CELL
            ? "Points with the same cell and traffic got the same pilots, signals and noise."
            : "Points with the same cell and traffic got the same pilots and new packets.";
    boolean warmsUp = plan.points().stream().anyMatch(point -> point.workload().warmUp() > 0);
    return (warmsUp ? "The slots of a cell's warm-up are not counted. " : "")
        + "Replications of each point: "
        + plan.replications()
        + ". "
        + slots
        + " A rate after < had no errors, and is its 95% upper bound.";
  }
}
