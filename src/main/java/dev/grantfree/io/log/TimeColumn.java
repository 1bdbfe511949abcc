package dev.grantfree.io.log;

import dev.grantfree.io.log.time.TimePattern;
import dev.grantfree.io.log.time.TimeShape;
import dev.grantfree.io.log.time.WrittenTime;
import dev.grantfree.io.table.Cells;
import java.util.Optional;
import org.apache.commons.lang3.StringUtils;

/**
 * Reads the time field of each record, holding all records to the kind of time that the sample has.
 */
final class TimeColumn {
  private static final String DIGITS = "0123456789";

  private final FirstRecords.Column column;
  private final Optional<TimePattern> pattern;
  private final boolean ofOneGateway;
  private final TimeShape shape;
  private final NumberedTime numbers;
  private final DayMonthOrder dayMonthOrder;

  TimeColumn(FirstRecords.Column column, LogOptions options) {
    this.column = column;
    this.pattern = options.timePattern().map(TimePattern::new);
    this.ofOneGateway = FieldNames.isReceiverSide(column.name());
    this.shape = pattern.map(TimePattern::shape).orElseGet(column::shape);
    this.numbers =
        shape == TimeShape.NUMBER
            ? NumberedTime.of(column, options.timeUnit())
            : NumberedTime.EPOCH;
    this.dayMonthOrder = new DayMonthOrder(options.dateOrder());
  }

  /** Where {@code rxInfo.0.time} is empty, {@code rxInfo.1.time} stands in for it. */
  String textIn(LogRecord record) {
    String text = column.valueIn(record);
    if (!text.isEmpty() || !ofOneGateway) {
      return text;
    }
    String unnumbered = StringUtils.replaceChars(column.name(), DIGITS, "");
    return record.names().stream()
        .filter(name -> StringUtils.replaceChars(name, DIGITS, "").equals(unnumbered))
        .map(record::get)
        .filter(other -> !other.isEmpty())
        .findFirst()
        .orElse("");
  }

  /** Nanoseconds for packet number {@code packet}, or {@link WrittenTime#INVALID}. */
  long read(String text, int packet, LogRecord record) {
    if (pattern.isPresent()) {
      return pattern.get().nanos(text);
    }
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
  Optional<String> settle(PacketList packets) {
    if (shape != TimeShape.CLOCK) {
      return dayMonthOrder.settle(packets);
    }
    int midnights = packets.passMidnights();
    String passed = SkippedRecords.count(midnights, "midnight");
    return midnights == 0
        ? Optional.empty()
        : Optional.of("The times have no dates, and were taken to pass " + passed + ".");
  }

  boolean isDated() {
    return shape != TimeShape.CLOCK && numbers.unit().isEmpty();
  }

  String describe() {
    return Cells.quote(column.name())
        + (shape == TimeShape.NUMBER ? " (" + numbers.describe() + ")" : "");
  }
}
