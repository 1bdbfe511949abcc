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
      List.of("measure", "value", "low", "high", "upper_bound", "samples");

  private ResultsCsv() {}

  static String of(List<ResultRow> rows) {
    List<String> labels =
        rows.stream().flatMap(r -> r.labels().keySet().stream()).distinct().toList();
    return line(Stream.concat(labels.stream(), COLUMNS.stream()))
        + rows.stream().map(row -> line(cells(row, labels))).collect(joining());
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
            row.samples() == 0 ? "" : Long.toString(row.samples())));
  }

  private static String line(Stream<String> cells) {
    return cells.map(Csv::text).collect(joining(",", "", "\n"));
  }
}
