package dev.grantfree.io.log;

import dev.grantfree.core.Names;
import dev.grantfree.io.log.LogOptions.NumberUnit;
import dev.grantfree.io.log.time.TimeShape;
import dev.grantfree.io.log.time.WrittenTime;
import dev.grantfree.io.table.TextNumber;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;

/**
 * How a field's plain numbers stand for times.
 *
 * @param unit empty for times since 1970, whose size tells their unit
 */
record NumberedTime(Optional<NumberUnit> unit, boolean decimalComma) {
  static final NumberedTime EPOCH = new NumberedTime(Optional.empty(), true);

  /** 2001 to 2100 in seconds. Starting there keeps 868 and 915 MHz from looking like times. */
  private static final double FIRST_EPOCH = 1e9;

  private static final double LAST_EPOCH = 4.1e9;
  private static final double MAX_NANOS = 4.5e18;
  private static final List<NumberUnit> EPOCH_UNITS =
      List.of(NumberUnit.S, NumberUnit.MS, NumberUnit.US, NumberUnit.NS);

  /** Decides from a sample, and refuses one whose unit or decimal mark is in doubt. */
  static NumberedTime of(FirstRecords.Column column, Optional<NumberUnit> asked) {
    List<String> texts = column.filled().stream().filter(TimeShape::isNumber).toList();
    boolean decimalComma = hasDecimalComma(column, texts);
    if (asked.isPresent()) {
      return new NumberedTime(asked, decimalComma);
    }
    List<BigDecimal> numbers =
        texts.stream()
            .flatMap(text -> TextNumber.exact(text, decimalComma).stream())
            .sorted()
            .toList();
    Optional<NumberUnit> named = FieldNames.unit(column.name());
    double median = numbers.isEmpty() ? 0 : numbers.get(numbers.size() / 2).doubleValue();
    // 2e9 under "time_ms" is a time since start; 1.7e12 under "time_s" can only be mislabelled.
    boolean sinceEpoch =
        epochUnit(median)
            .filter(unit -> named.isEmpty() || unit.nanos <= named.get().nanos)
            .isPresent();
    if (sinceEpoch && (named.isPresent() || isEpoch(column))) {
      if (numbers.stream().allMatch(number -> number.scale() < 0 && number.precision() <= 6)) {
        throw column.problem("was rounded by a spreadsheet; export it with all its digits");
      }
      return new NumberedTime(Optional.empty(), decimalComma);
    }
    if (named.isEmpty() && (median >= FIRST_EPOCH / 2 || mayCountDays(numbers))) {
      throw column.problem(
          "has no clear unit; set traffic.trace.time-unit to s, ms, us, ns or days");
    }
    return new NumberedTime(named.or(() -> Optional.of(NumberUnit.S)), decimalComma);
  }

  /** Whether nearly all values are times since 1970. */
  static boolean isEpoch(FirstRecords.Column column) {
    return column.filled().stream().filter(text -> EPOCH.nanos(text) != WrittenTime.INVALID).count()
        >= 0.7 * column.filled().stream().filter(TimeShape::isNumber).count();
  }

  /** {@link WrittenTime#INVALID} for what is no number, or no time of this kind. */
  long nanos(String text) {
    return TextNumber.exact(text, decimalComma)
        .flatMap(
            number ->
                unit.or(() -> epochUnit(number.doubleValue()))
                    .map(found -> number.multiply(BigDecimal.valueOf(found.nanos))))
        .filter(nanos -> Math.abs(nanos.doubleValue()) < MAX_NANOS)
        .map(nanos -> nanos.setScale(0, RoundingMode.HALF_UP).longValue())
        .orElse(WrittenTime.INVALID);
  }

  String describe() {
    return unit.map(found -> "in " + Names.of(found)).orElse("since 1970");
  }

  private static Optional<NumberUnit> epochUnit(double number) {
    for (NumberUnit unit : EPOCH_UNITS) {
      double seconds = number * unit.nanos / 1e9;
      if (seconds >= FIRST_EPOCH && seconds < LAST_EPOCH) {
        return Optional.of(unit);
      }
    }
    return Optional.empty();
  }

  /** Excel and MATLAB count days; this century's fall in these ranges. */
  private static boolean mayCountDays(List<BigDecimal> sorted) {
    double first = sorted.isEmpty() ? 0 : sorted.get(0).doubleValue();
    double last = sorted.isEmpty() ? 0 : sorted.get(sorted.size() - 1).doubleValue();
    boolean inRange = (first > 36_526 && last < 55_000) || (first > 730_486 && last < 749_000);
    return inRange && sorted.stream().anyMatch(number -> number.scale() > 3);
  }

  private static boolean hasDecimalComma(FirstRecords.Column column, List<String> texts) {
    if (texts.stream()
            .anyMatch(
                text ->
                    text.lastIndexOf('.') > text.lastIndexOf(',')
                        && text.indexOf('.') == text.lastIndexOf('.'))
        || texts.stream().anyMatch(text -> text.indexOf(',') != text.lastIndexOf(','))) {
      return false;
    }
    List<String> withComma = texts.stream().filter(text -> text.contains(",")).toList();
    if (!withComma.isEmpty()
        && !column.decimalComma()
        && withComma.stream().allMatch(TextNumber::hasDoubtfulComma)) {
      throw column.problem(
          "has commas that may mark decimals or thousands; save it with a decimal point and no thousands mark");
    }
    return !withComma.isEmpty() || column.decimalComma();
  }
}
