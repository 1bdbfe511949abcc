package dev.grantfree.io.log;

import dev.grantfree.io.log.time.TimeShape;
import dev.grantfree.io.log.time.WrittenTime;
import dev.grantfree.io.table.Cells;
import java.util.Optional;

/**
 * Reads the time field of each record, holding all records to the kind of time that the sample has.
 */
final class TimeColumn {
  private final Sample.Column column;
  private final TimeShape shape;
  private final NumberedTime numbers;
  private final DayMonthOrder dayMonthOrder;

  TimeColumn(Sample.Column column, LogOptions options) {
    this.column = column;
    this.shape = column.shape();
    this.numbers =
        shape == TimeShape.NUMBER
            ? NumberedTime.of(column, options.timeUnit())
            : NumberedTime.EPOCH;
    this.dayMonthOrder = new DayMonthOrder(options.dateOrder());
  }

  String textIn(LogRecord record) {
    return column.valueIn(record);
  }

  /** Nanoseconds for packet number {@code packet}, or {@link WrittenTime#INVALID}. */
  long read(String text, int packet, LogRecord record) {
    long nanos = shape == TimeShape.CLOCK ? WrittenTime.INVALID : numbers.nanos(text);
    if (nanos != WrittenTime.INVALID || numbers.unit().isPresent()) {
      return nanos;
    }
    return WrittenTime.parse(text)
        .filter(time -> (time.shape() == TimeShape.CLOCK) == (shape == TimeShape.CLOCK))
        .map(
            time ->
                dayMonthOrder.read(time, packet, () -> record.place() + ": " + Cells.quote(text)))
        .orElse(WrittenTime.INVALID);
  }

  /** Makes the corrections that need all records, and says what they were. */
  Optional<String> settle(Packets packets) {
    if (shape != TimeShape.CLOCK) {
      return dayMonthOrder.settle(packets);
    }
    int midnights = packets.passMidnights();
    return midnights == 0
        ? Optional.empty()
        : Optional.of(
            "The times have no dates, and were taken to pass "
                + SkippedRecords.count(midnights, "midnight")
                + ".");
  }

  boolean isDated() {
    return shape != TimeShape.CLOCK && numbers.unit().isEmpty();
  }

  String describe() {
    return Cells.quote(column.name())
        + (shape == TimeShape.NUMBER ? " (" + numbers.describe() + ")" : "");
  }
}
