package dev.grantfree.study.sweep;

import dev.grantfree.measure.Measure;
import dev.grantfree.study.output.TextTable;
import dev.grantfree.view.html.Decimals;
import dev.grantfree.view.html.Html;
import dev.grantfree.view.html.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A sweep's estimates, with a row for each point. Points that only repeat another are left out. */
final class PointTable {
  private final Function<Point, String> names;
  private final List<MeasuredPoint> rows;

  /** The rows are {@code shown}, named so as to tell them from {@code all}. */
  PointTable(List<Point> all, List<MeasuredPoint> shown) {
    this.names = Labels.inTable(all);
    this.rows = MeasuredPoint.distinct(shown, "");
  }

  String text(List<Measure> measures) {
    List<List<String>> lines = new ArrayList<>();
    lines.add(headings(measures));
    List<List<String>> columns =
        measures.stream()
            .map(
                measure ->
                    Decimals.padded(rows.stream().map(row -> row.get(measure).describe()).toList()))
            .toList();
    for (int i = 0; i < rows.size(); i++) {
      List<String> line = new ArrayList<>(List.of(name(rows.get(i))));
      for (List<String> column : columns) {
        line.add(column.get(i));
      }
      lines.add(line);
    }
    return TextTable.of(lines);
  }

  /**
   * Leaves out measures that no point has. A last column names the {@code fronts} of each point.
   */
  Html html(List<Measure> wanted, Map<String, List<MeasuredPoint>> fronts) {
    List<Measure> measures =
        wanted.stream()
            .filter(measure -> rows.stream().anyMatch(row -> row.get(measure).known()))
            .toList();
    List<String> headings = new ArrayList<>(headings(measures));
    List<List<Html>> columns = new ArrayList<>();
    columns.add(rows.stream().map(this::nameCell).toList());
    measures.forEach(measure -> columns.add(column(measure)));
    if (!fronts.isEmpty()) {
      headings.add("On the front by");
      columns.add(frontsColumn(fronts));
    }
    Table table = new Table(headings);
    IntStream.range(0, rows.size())
        .forEach(
            i -> table.row(columns.stream().map(column -> column.get(i)).toArray(Html[]::new)));
    return table.html();
  }

  private List<Html> column(Measure measure) {
    List<Html> values =
        Decimals.aligned(
            rows.stream().map(row -> withMinus(row.get(measure).describeValue())).toList());
    return IntStream.range(0, rows.size())
        .mapToObj(
            i ->
                Html.join(
                    List.of(
                        values.get(i),
                        Html.element(
                            "span.interval", withMinus(rows.get(i).get(measure).describeEnds())))))
        .toList();
  }

  private List<Html> frontsColumn(Map<String, List<MeasuredPoint>> fronts) {
    Map<String, Set<String>> byName = new HashMap<>();
    fronts.forEach(
        (cost, best) ->
            best.forEach(
                point ->
                    byName.computeIfAbsent(name(point), any -> new LinkedHashSet<>()).add(cost)));
    return rows.stream()
        .map(row -> byName.getOrDefault(name(row), Set.of()))
        .map(
            costs ->
                costs.isEmpty()
                    ? Html.text("")
                    : Html.element("span.badge.good", String.join(", ", costs)))
        .toList();
  }

  /** A long name breaks between its settings, not within one. */
  private Html nameCell(MeasuredPoint row) {
    return Html.join(
        Stream.of(name(row).split("(?<=,)(?= )|(?<=, )", -1))
            .map(part -> part.contains("=") ? Html.element("span.unbroken", part) : Html.text(part))
            .toList());
  }

  private String name(MeasuredPoint row) {
    return names.apply(row.point());
  }

  private static List<String> headings(List<Measure> measures) {
    return Stream.concat(Stream.of("Point"), measures.stream().map(Measure::heading)).toList();
  }

  private static String withMinus(String number) {
    return number.replace('-', '−');
  }
}
