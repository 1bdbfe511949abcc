package dev.grantfree.io.log;

import dev.grantfree.core.BadInputException;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A log's first rows, from which its fields are judged. */
final class Sample {
  private static final int MAX_FIELDS_JUDGED = 2000;
  private static final int FIELDS_LISTED = 25;

  private final List<Row> rows;
  private final List<Column> columns;

  /** One field, or several joined by spaces, with its value in each row. */
  record Column(List<String> fields, List<String> values, List<String> filled, Row firstRow) {
    String name() {
      return String.join("+", fields);
    }

    String valueIn(Row row) {
      return valueIn(row, fields);
    }

    /** The commonest shape of its values. */
    TimeShape shape() {
      Map<TimeShape, Integer> counts = new EnumMap<>(TimeShape.class);
      int step = 1 + filled.size() / 100;
      for (int i = 0; i < filled.size(); i += step) {
        counts.merge(TimeShape.of(filled.get(i)), 1, Integer::sum);
      }
      return Collections.max(
          List.of(TimeShape.values()),
          Comparator.comparingInt(shape -> counts.getOrDefault(shape, 0)));
    }

    long distinct() {
      return filled.stream().distinct().count();
    }

    boolean decimalComma() {
      return firstRow.decimalComma();
    }

    String describe() {
      return Cells.quote(name())
          + (filled.isEmpty() ? "" : " (such as " + Cells.quote(filled.get(0)) + ")");
    }

    BadInputException problem(String complaint) {
      return new BadInputException(
          firstRow.place() + ": the field " + describe() + " " + complaint);
    }

    private static String valueIn(Row row, List<String> fields) {
      if (fields.size() == 1) {
        return row.get(fields.get(0));
      }
      List<String> parts = fields.stream().map(row::get).toList();
      return parts.contains("") ? "" : String.join(" ", parts);
    }
  }

  Sample(List<Row> rows) {
    this.rows = rows;
    this.columns =
        rows.stream()
            .flatMap(row -> row.names().stream())
            .distinct()
            .limit(MAX_FIELDS_JUDGED)
            .map(name -> joined(List.of(name)))
            .toList();
  }

  /** The fields that have a value somewhere. */
  List<Column> columns() {
    return columns.stream().filter(column -> !column.filled().isEmpty()).toList();
  }

  int size() {
    return rows.size();
  }

  Column joined(List<String> fields) {
    List<String> values = rows.stream().map(row -> Column.valueIn(row, fields)).toList();
    int first =
        IntStream.range(0, size()).filter(i -> !values.get(i).isEmpty()).findFirst().orElse(0);
    return new Column(
        fields,
        values,
        values.stream().filter(value -> !value.isEmpty()).toList(),
        rows.get(first));
  }

  /** The field that a setting means: a name, a number from 1, or several joined by {@code +}. */
  Column named(String asked, String key) {
    List<String> fields =
        find(asked)
            .map(List::of)
            .orElseGet(
                () ->
                    Arrays.stream(asked.split("[+,]", -1))
                        .map(
                            part ->
                                find(part.strip())
                                    .orElseThrow(
                                        () ->
                                            problem(
                                                key
                                                    + " names "
                                                    + Cells.quote(part)
                                                    + ", but there is no such field")))
                        .toList());
    return joined(fields);
  }

  /** An error that also lists the fields. */
  BadInputException problem(String complaint) {
    String listed =
        columns.stream()
            .limit(FIELDS_LISTED)
            .map(column -> Cells.quote(column.name()))
            .collect(Collectors.joining(", "));
    return new BadInputException(
        rows.get(0).file()
            + ": "
            + complaint
            + ". The fields are "
            + listed
            + (columns.size() > FIELDS_LISTED ? ", ..." : "")
            + "."
            + (size() == 1 ? " Only one record was found. " + FieldNames.JSON_SHAPE : ""));
  }

  private Optional<String> find(String asked) {
    List<String> names = columns.stream().map(Column::name).toList();
    if (names.contains(asked)) {
      return Optional.of(asked);
    }
    if (asked.matches("[1-9]\\d{0,3}")) {
      return names.stream().skip(Integer.parseInt(asked) - 1L).findFirst();
    }
    return names.stream()
        .filter(name -> FieldNames.answersTo(name, Cells.clean(asked)))
        .min(Comparator.comparingInt(FieldNames::depth));
  }
}
