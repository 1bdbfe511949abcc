package dev.grantfree.study.output;

import static java.util.stream.Collectors.joining;

import dev.grantfree.io.Csv;
import dev.grantfree.measure.stats.Interval;
import dev.grantfree.view.figure.FigureCsv;
import java.util.List;
import java.util.stream.Stream;

/** The tidy table: a line for each point and measure. What is unknown stays empty. */
final class ResultsCsv {
  private static final List<String> COLUMNS =
      List.of("measure", "value", "low", "high", "upper_bound", "samples", "weighted");

  private ResultsCsv() {}

  static String of(List<ResultRow> rows) {
    List<String> labels =
        rows.stream().flatMap(r -> r.labels().keySet().stream()).distinct().toList();
    // The last column is left out where it would say nothing, as in the files of earlier releases.
    boolean weighted = rows.stream().anyMatch(row -> row.result().weighted());
    int width = labels.size() + COLUMNS.size() - (weighted ? 0 : 1);
    return line(Stream.concat(labels.stream(), COLUMNS.stream()).limit(width))
        + rows.stream().map(row -> line(cells(row, labels).limit(width))).collect(joining());
  }

  private static Stream<String> cells(ResultRow row, List<String> labels) {
    Interval result = row.result();
    return Stream.concat(
        labels.stream().map(label -> row.labels().getOrDefault(label, "")),
        Stream.of(
            row.measure(),
            FigureCsv.number(result.value()),
            FigureCsv.number(result.low()),
            FigureCsv.number(result.high()),
            Boolean.toString(result.upperBound()),
            row.samples() == 0 ? "" : Long.toString(row.samples()),
            Boolean.toString(result.weighted())));
  }

  private static String line(Stream<String> cells) {
    return cells.map(Csv::text).collect(joining(",", "", "\n"));
  }
}
