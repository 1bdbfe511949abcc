package dev.grantfree.io.log;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.log.FirstRecords.Column;
import dev.grantfree.io.log.time.TimeShape;
import dev.grantfree.io.table.Place;
import dev.grantfree.io.table.TextNumber;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Finds the field that names a packet's sender, and refuses a log in which two would differ. */
final class DeviceField {
  private static final String KEY = "traffic.trace.device";
  private static final Pattern MEASUREMENT = Pattern.compile("-\\d.*|\\d*[.,]\\d*[1-9]\\d*");

  private static final int MAX_NAME = 256;
  private static final Pattern WHOLE_WITH_POINT = Pattern.compile("\\d+[.,]0");
  private static final Pattern EXPONENT = Pattern.compile("\\d([.,]\\d{1,20})?[eE]\\+\\d\\d?");
  private static final Pattern HARDWARE_ADDRESS =
      Pattern.compile("(\\p{XDigit}{2}[:-]?){5,7}\\p{XDigit}{2}");

  private DeviceField() {}

  /** One name for the spellings that tools give a device: 12 and 12.0, or an EUI in either case. */
  static String nameOf(String text, Place place) {
    if (text.length() > MAX_NAME) {
      throw place.error("the device's name is longer than " + MAX_NAME + " characters, the limit");
    }
    if (text.endsWith("0") && WHOLE_WITH_POINT.matcher(text).matches()) {
      return text.substring(0, text.length() - 2);
    }
    if (text.contains("+") && EXPONENT.matcher(text).matches()) {
      BigDecimal number = TextNumber.exact(text, true).orElseThrow();
      if (number.scale() < -4) {
        String cause = "was rounded by a spreadsheet, so devices cannot be told apart";
        throw place.error("the device \"" + text + "\" " + cause + "; export that column as text");
      }
      return number.stripTrailingZeros().toPlainString();
    }
    return HARDWARE_ADDRESS.matcher(text).matches()
        ? StringUtils.replaceChars(text, ":-", "").toUpperCase(Locale.ROOT)
        : text;
  }

  static Column choose(FirstRecords sample, Optional<String> asked, Column time) {
    if (asked.isPresent()) {
      return sample.named(asked.get(), KEY);
    }
    List<Column> others =
        sample.columns().stream().filter(column -> !time.fields().contains(column.name())).toList();
    List<Column> candidates = byName(others);
    if (candidates.isEmpty()) {
      candidates = byContent(others);
    }
    if (candidates.isEmpty()) {
      throw sample.problem("no field looks like a device; set " + KEY + " to its name or number");
    }
    Column best = Collections.min(candidates, Column.FULLEST_FIRST);
    if (sample.size() == 1 && isKeyedByPacket(candidates)) {
      throw sample.problem("the packets are keys of one object");
    }
    if (!candidates.stream().allMatch(other -> groupAlike(best, other))) {
      String choices =
          candidates.stream().limit(8).map(Column::describe).collect(Collectors.joining(" or "));
      throw BadInputException.formatted(
          "%s: the device could be %s; set %s to one of them",
          best.firstRecord().file(), choices, KEY);
    }
    return mostComplete(best, others);
  }

  private static List<Column> byName(List<Column> columns) {
    List<Column> named =
        columns.stream()
            .filter(column -> FieldNames.isDevice(column.name()))
            .filter(column -> FieldNames.isSurelyDevice(column.name()) || repeats(column))
            .toList();
    int best = named.stream().mapToInt(DeviceField::rank).min().orElse(0);
    return named.stream().filter(column -> rank(column) == best).toList();
  }

  /** A packet's own field goes before an equal one of the object around it. */
  private static int rank(Column column) {
    return 2 * FieldNames.deviceRank(column.name())
        + (column.name().startsWith(FieldNames.INHERITED) ? 1 : 0);
  }

  /**
   * The fields that hold neither times nor measurements. Constants and row numbers count only if
   * nothing else does.
   */
  private static List<Column> byContent(List<Column> columns) {
    List<Column> labels =
        columns.stream()
            .filter(
                column -> column.shape() == TimeShape.TEXT || column.shape() == TimeShape.NUMBER)
            .filter(column -> column.filled().stream().noneMatch(MEASUREMENT.asMatchPredicate()))
            .toList();
    List<Column> varied =
        labels.stream()
            .filter(
                column -> column.distinct() > 1 && (repeats(column) || column.filled().size() < 50))
            .toList();
    return varied.isEmpty() ? labels : varied;
  }

  /**
   * Some devices have no EUI; a name that tells the same devices apart, and is always there, is
   * better.
   */
  private static Column mostComplete(Column best, List<Column> others) {
    return others.stream()
        .filter(other -> other.filled().size() > best.filled().size())
        .filter(
            other ->
                FieldNames.deviceRank(other.name()) <= FieldNames.DEVICE_NAME
                    && groupAlike(best, other))
        .max(Comparator.comparingInt(other -> other.filled().size()))
        .orElse(best);
  }

  /** As in {@code {"k1": {"device": "a"}, "k2": {"device": "b"}}}. */
  private static boolean isKeyedByPacket(List<Column> candidates) {
    Stream<String> innerNames =
        candidates.stream().map(column -> StringUtils.substringAfter(column.name(), "."));
    return candidates.size() > 1
        && innerNames.distinct().filter(name -> !name.isEmpty()).count() == 1
        && candidates.stream().map(Column::filled).distinct().count() > 1;
  }

  private static boolean repeats(Column column) {
    return column.distinct() < column.filled().size();
  }

  /** Whether the two fields split the records that have both into the same devices. */
  private static boolean groupAlike(Column one, Column other) {
    Map<String, String> forth = new HashMap<>();
    Map<String, String> back = new HashMap<>();
    for (int i = 0; i < one.values().size(); i++) {
      String a = one.values().get(i);
      String b = other.values().get(i);
      if (!a.isEmpty()
          && !b.isEmpty()
          && !(forth.computeIfAbsent(a, unused -> b).equals(b)
              && back.computeIfAbsent(b, unused -> a).equals(a))) {
        return false;
      }
    }
    return true;
  }
}
