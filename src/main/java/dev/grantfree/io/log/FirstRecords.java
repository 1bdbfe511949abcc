package dev.grantfree.io.log;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.log.time.TimeShape;
import dev.grantfree.io.table.Cells;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A log's first records, from which its fields are judged. */
final class FirstRecords {
  private static final int MAX_FIELDS_JUDGED = 2000;
  private static final int FIELDS_LISTED = 25;

  private final List<LogRecord> records;
  private final List<String> writtenNames;
  private final List<Column> columns;

  /** One field, or several joined by spaces, with its value in each record. */
  record Column(
      List<String> fields, List<String> values, List<String> filled, LogRecord firstRecord) {
    /** The one with the most values comes first, and of those the least nested. */
    static final Comparator<Column> FULLEST_FIRST =
        Comparator.<Column>comparingInt(column -> -column.filled.size())
            .thenComparingInt(column -> FieldNames.depth(column.name()));

    String name() {
      return String.join("+", fields);
    }

    String valueIn(LogRecord record) {
      return valueIn(record, fields);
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

    boolean repeats() {
      return distinct() < filled.size();
    }

    /** Whether it has a value in at least this share of the records. */
    boolean fills(double share) {
      return filled.size() >= share * values.size();
    }

    /** Whether each of its values goes with only one value of the other field. */
    boolean determines(Column other) {
      Map<String, String> partners = new HashMap<>();
      return IntStream.range(0, values.size())
          .filter(i -> !values.get(i).isEmpty() && !other.values.get(i).isEmpty())
          .allMatch(
              i ->
                  partners
                      .computeIfAbsent(values.get(i), unused -> other.values.get(i))
                      .equals(other.values.get(i)));
    }

    boolean decimalComma() {
      return firstRecord.decimalComma();
    }

    String describe() {
      return Cells.quote(name())
          + (filled.isEmpty() ? "" : " (such as " + Cells.quote(filled.get(0)) + ")");
    }

    BadInputException problem(String complaint) {
      return firstRecord.place().error("the field " + describe() + " " + complaint);
    }

    private static String valueIn(LogRecord record, List<String> fields) {
      if (fields.size() == 1) {
        return record.get(fields.get(0));
      }
      List<String> parts = fields.stream().map(record::get).toList();
      return parts.contains("") ? "" : String.join(" ", parts);
    }
  }

  FirstRecords(List<LogRecord> records) {
    this(records, namesIn(records).toList());
  }

  private FirstRecords(List<LogRecord> records, List<String> writtenNames) {
    this.records = records;
    this.writtenNames = writtenNames;
    this.columns =
        Stream.concat(writtenNames.stream(), namesIn(records))
            .distinct()
            .map(this::column)
            .toList();
  }

  /** Only the packets. The fields that the format adds come last, and are left out of guesses. */
  FirstRecords readAs(LogFormat format) {
    return new FirstRecords(
        records.stream().map(format::decode).filter(format::isPacket).toList(), writtenNames);
  }

  List<LogRecord> records() {
    return records;
  }

  /** Its values are empty if there is no such field. */
  Column column(String name) {
    return joined(List.of(name));
  }

  /** The fields as the log has them, also the empty ones. */
  List<String> writtenNames() {
    return writtenNames;
  }

  /**
   * The fields that have a value somewhere, without a payload's if the packet has a device and a
   * time of its own.
   */
  List<Column> columns() {
    List<Column> filled =
        columns.stream()
            .limit(writtenNames.size())
            .filter(column -> !column.filled().isEmpty())
            .toList();
    List<Column> own =
        filled.stream().filter(column -> !FieldNames.isInPayload(column.name())).toList();
    boolean complete =
        own.stream().anyMatch(column -> FieldNames.isSurelyDevice(column.name()))
            && own.stream()
                .anyMatch(column -> FieldNames.isPacketTime(column.name(), column.filled().get(0)));
    return complete ? own : filled;
  }

  int size() {
    return records.size();
  }

  Column joined(List<String> fields) {
    List<String> values = records.stream().map(record -> Column.valueIn(record, fields)).toList();
    int first =
        IntStream.range(0, size()).filter(i -> !values.get(i).isEmpty()).findFirst().orElse(0);
    return new Column(
        fields,
        values,
        values.stream().filter(value -> !value.isEmpty()).toList(),
        records.get(first));
  }

  /** The field that a setting means: a name, a number from 1, or several joined by {@code +}. */
  Column named(String asked, String key) {
    List<String> fields = new ArrayList<>();
    for (String part : find(asked).isPresent() ? new String[] {asked} : asked.split("[+,]", -1)) {
      String complaint = key + " names " + Cells.quote(part) + ", but there is no such field";
      fields.add(find(part.strip()).orElseThrow(() -> problem(complaint)));
    }
    return joined(List.copyOf(fields));
  }

  /** An error that also lists the fields. */
  BadInputException problem(String complaint) {
    String listed =
        columns.stream()
            .limit(FIELDS_LISTED)
            .map(column -> Cells.quote(column.name()))
            .collect(Collectors.joining(", "));
    String more = columns.size() > FIELDS_LISTED ? ", ..." : "";
    String advice = size() == 1 ? " Only one record was found. " + FieldNames.JSON_SHAPE : "";
    return BadInputException.formatted(
        "%s: %s. The fields are %s%s.%s", records.get(0).file(), complaint, listed, more, advice);
  }

  private static Stream<String> namesIn(List<LogRecord> records) {
    return records.stream()
        .flatMap(record -> record.names().stream())
        .distinct()
        .limit(MAX_FIELDS_JUDGED);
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
