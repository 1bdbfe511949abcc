package dev.grantfree.io.log;

import dev.grantfree.io.log.Sample.Column;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Finds the field that numbers a device's frames. */
final class CounterField {
  static final int NONE = -1;

  private static final Pattern FRAME_COUNTER =
      Pattern.compile("(up(link)?)?f(rame)?(cnt|count|counter)(up)?");

  /** These may count anything, so they are trusted only in a log with a row for each gateway. */
  private static final Pattern SEQUENCE =
      Pattern.compile("counter|seq(uence)?(n|no|nr|num|number)?");

  private static final Pattern GATEWAY =
      Pattern.compile("(gateway|gw|hotspot|basestation|receiver)(id|eui|name)?");
  private static final Pattern NUMBER = Pattern.compile("\\d{1,18}([.,]0)?|0[xX]\\p{XDigit}{1,8}");

  /** More rows than this with one value are not one frame, but a counter that does not count. */
  private static final int MAX_RECEPTIONS = 50;

  private CounterField() {}

  static Optional<Column> find(Sample sample) {
    List<Column> columns = sample.columns();
    return named(columns, FRAME_COUNTER)
        .or(() -> named(columns, GATEWAY).flatMap(unused -> named(columns, SEQUENCE)))
        .filter(column -> column.distinct() > 1 || column.filled().size() <= MAX_RECEPTIONS);
  }

  /** The counter's lowest 31 bits, or {@link #NONE}. */
  static int parse(String text) {
    if (!NUMBER.matcher(text).matches()) {
      return NONE;
    }
    boolean hex = text.regionMatches(true, 0, "0x", 0, 2);
    int end = text.endsWith(".0") || text.endsWith(",0") ? text.length() - 2 : text.length();
    return (int) (Long.parseLong(text, hex ? 2 : 0, end, hex ? 16 : 10) & Integer.MAX_VALUE);
  }

  private static Optional<Column> named(List<Column> columns, Pattern names) {
    return columns.stream()
        .filter(column -> names.matcher(FieldNames.plainLeaf(column.name())).matches())
        .filter(column -> !column.name().startsWith(FieldNames.INHERITED))
        .min(
            Comparator.<Column>comparingInt(column -> -column.filled().size())
                .thenComparingInt(column -> FieldNames.depth(column.name())));
  }
}
