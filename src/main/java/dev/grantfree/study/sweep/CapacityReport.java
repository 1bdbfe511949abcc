package dev.grantfree.study.sweep;

import dev.grantfree.measure.stats.Interval;
import dev.grantfree.measure.stats.Ratio;
import dev.grantfree.study.output.Findings;
import dev.grantfree.study.output.ReportSection;
import dev.grantfree.study.output.ResultRow;
import dev.grantfree.study.output.TextTable;
import dev.grantfree.view.figure.Figure;
import dev.grantfree.view.html.Html;
import dev.grantfree.view.html.Table;
import dev.grantfree.view.html.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns finished searches into each point's capacity, and shows the values that were tried. */
final class CapacityReport {
  private final SweepPlan plan;
  private final Capacity capacity;
  private final Map<Point, List<CapacitySearch>> searches;

  CapacityReport(SweepPlan plan, List<CapacitySearch> searches) {
    this.plan = plan;
    this.capacity = plan.capacity().orElseThrow();
    this.searches = Labels.group(searches, CapacitySearch::point);
  }

  Findings findings() {
    List<MeasuredPoint> tried = searches.values().stream().flatMap(CapacityReport::tried).toList();
    List<List<String>> lines = lines();
    Table table = new Table(lines.get(0));
    lines.stream().skip(1).forEach(table::row);
    List<String> notes = new ArrayList<>(List.of(method()));
    notes.addAll(
        PointWarnings.of(searches.values().stream().flatMap(CapacityReport::atCapacity).toList()));
    notes.addAll(plan.notes());
    SweepFigures drawing = new SweepFigures();
    List<Figure> figures =
        plan.points().stream()
            .flatMap(point -> Capacity.limited(point).stream())
            .distinct()
            .flatMap(
                measure ->
                    drawing.draw(new Plot(capacity.key(), measure, capacity.key()), tried).stream())
            .toList();
    List<Html> content =
        Stream.concat(
                Stream.of(table.html()), notes.stream().map(note -> Html.element("p.note", note)))
            .toList();
    return new Findings(
        rows(tried),
        List.of(
            new ReportSection("Capacity", content, List.of()),
            new ReportSection("The values tried", List.of(), figures)),
        TextTable.of(lines) + "\n\n" + String.join("\n\n", notes),
        Notes.warningsAmong(notes.subList(1, notes.size())),
        Map.of());
  }

  /**
   * The mean of the largest values that held. Its interval reaches from the lower end of theirs to
   * the upper end of that of the least values that failed, and is open if one search found none.
   */
  private static Interval estimate(List<CapacitySearch> replications) {
    Interval held = Ratio.mean(replications.stream().mapToDouble(CapacitySearch::held).toArray());
    Interval failed =
        Ratio.mean(replications.stream().mapToDouble(CapacitySearch::failed).toArray());
    if (replications.size() == 1 && held.value() > 0) {
      return Interval.single(held.value());
    }
    return held.value() == 0
        ? new Interval(0, 0, failed.value())
        : new Interval(
            held.value(),
            Math.max(0, held.low()),
            Double.isFinite(failed.value()) ? failed.high() : Double.NaN);
  }

  private List<List<String>> lines() {
    Function<Point, String> names = Labels.inTable(plan.points());
    List<List<String>> lines =
        new ArrayList<>(List.of(List.of("Point", "Largest " + capacity.key(), "Limited by")));
    searches.forEach(
        (point, replications) -> {
          Interval found = estimate(replications);
          boolean open =
              replications.stream().anyMatch(search -> Double.isInfinite(search.failed()));
          Stream<String> limits = replications.stream().flatMap(search -> search.unmet().stream());
          lines.add(
              List.of(
                  names.apply(point),
                  found.value() == 0
                      ? "none, from " + Capacity.spelt(capacity.from()) + " up"
                      : open ? "at least " + found.describeValue() : found.describe(),
                  Stream.concat(limits, open ? Stream.of("study.capacity.to") : Stream.empty())
                      .distinct()
                      .collect(Collectors.joining(", "))));
        });
    return lines;
  }

  private List<ResultRow> rows(List<MeasuredPoint> tried) {
    List<String> keys = Labels.keys(tried.stream().map(MeasuredPoint::point).toList());
    List<ResultRow> rows = new ArrayList<>();
    searches.forEach(
        (point, replications) -> {
          long slots =
              replications.stream()
                  .flatMap(search -> search.probes().values().stream())
                  .mapToLong(probe -> probe.result().slots())
                  .sum();
          rows.add(new ResultRow(point.columns(keys), "capacity", estimate(replications), slots));
        });
    for (MeasuredPoint measured : tried) {
      Mode.CELL.measures(plan.points()).stream()
          .filter(measure -> measured.get(measure).known())
          .forEach(measure -> rows.add(measured.row(keys, measure)));
    }
    return rows;
  }

  /** Each value, over the replications that tried it. */
  private static Stream<MeasuredPoint> tried(List<CapacitySearch> replications) {
    Map<Double, List<CapacitySearch.TriedValue>> byValue = new TreeMap<>();
    replications.forEach(
        search ->
            search
                .probes()
                .forEach(
                    (value, probe) ->
                        byValue.computeIfAbsent(value, any -> new ArrayList<>()).add(probe)));
    return byValue.values().stream()
        .map(
            probes ->
                MeasuredPoint.of(
                    probes.get(0).point(),
                    probes.stream().map(CapacitySearch.TriedValue::result).toList()));
  }

  /** The values that held last. Beyond those, a swamped receiver is no surprise. */
  private static Stream<MeasuredPoint> atCapacity(List<CapacitySearch> replications) {
    List<CapacitySearch.TriedValue> held =
        replications.stream().flatMap(s -> Stream.ofNullable(s.probes().get(s.held()))).toList();
    return held.isEmpty()
        ? Stream.empty()
        : Stream.of(
            MeasuredPoint.of(
                replications.get(0).point(),
                held.stream().map(CapacitySearch.TriedValue::result).toList()));
  }

  private String method() {
    return "Each replication bisects to within "
        + Units.percent(capacity.precision())
        + ". "
        + (plan.replications() == 1
            ? "One replication gives no interval."
            : "Figures are means of "
                + plan.replications()
                + ", with 95% intervals that include that step.");
  }
}
