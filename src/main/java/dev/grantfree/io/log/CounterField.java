package dev.grantfree.io.log;

import dev.grantfree.io.log.FirstRecords.Column;
import dev.grantfree.io.table.TextNumber;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/** Finds the field that numbers a device's frames. */
final class CounterField {
  static final int NONE = -1;

  private static final Pattern FRAME_COUNTER =
      Pattern.compile("(up(link)?)?f(rame)?(cnt|count|counter)(up)?");

  /** These may count anything, so they are trusted only in a log with a row for each gateway. */
  private static final Pattern SEQUENCE =
      Pattern.compile("counter|seq(uence)?(n|no|nr|num|number)?");

  /** The Things Stack nests other counters in an uplink, such as its last battery report's. */
  private static final Pattern WITHIN_UPLINK = Pattern.compile("(?i)uplink_?message\\.[^.]*\\.");

  private static final Pattern GATEWAY =
      Pattern.compile("(gateway|gw|hotspot|basestation|receiver)(id|eui|name)?");
  private static final Pattern HEXADECIMAL = Pattern.compile("0[xX]\\p{XDigit}{1,8}");

  private static final Pattern THOUSANDS = Pattern.compile("[1-9]\\d{0,2}[.,](?!000)\\d{3}");

  /** More rows than this with one value are not one frame, but a counter that does not count. */
  private static final int MAX_RECEPTIONS = 50;

  private CounterField() {}

  static Optional<Column> find(FirstRecords sample) {
    List<Column> columns =
        sample.columns().stream()
            .filter(column -> !WITHIN_UPLINK.matcher(column.name()).find())
            .toList();
    return named(columns, FRAME_COUNTER)
        .or(() -> named(columns, GATEWAY).flatMap(unused -> named(columns, SEQUENCE)))
        .filter(column -> column.distinct() > 1 || column.filled().size() <= MAX_RECEPTIONS);
  }

  /** The counter's lowest 31 bits however it is spelled, or {@link #NONE}. */
  static int parse(String text) {
    if (HEXADECIMAL.matcher(text).matches()) {
      return (int) (Long.parseLong(text.substring(2), 16) & Integer.MAX_VALUE);
    }
    // A counter is whole, so the mark in 1.234 or 1,234 groups thousands.
    String digits = THOUSANDS.matcher(text).matches() ? StringUtils.getDigits(text) : text;
    return TextNumber.exact(digits, true)
        .map(BigDecimal::doubleValue)
        .filter(number -> number >= 0 && number < 1e15 && number == Math.rint(number))
        .map(number -> (int) (number.longValue() & Integer.MAX_VALUE))
        .orElse(NONE);
  }

  private static Optional<Column> named(List<Column> columns, Pattern names) {
    return columns.stream()
        .filter(column -> names.matcher(FieldNames.plainLeaf(column.name())).matches())
        .filter(column -> !column.name().startsWith(FieldNames.INHERITED))
        .min(Column.FULLEST_FIRST);
  }
}
