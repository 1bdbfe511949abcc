package dev.grantfree.io.log;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.log.FirstRecords.Column;
import dev.grantfree.io.log.time.TimeShape;
import dev.grantfree.io.table.Place;
import dev.grantfree.io.table.TextNumber;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Finds the field that names a packet's sender, and refuses a log in which two would differ. */
final class DeviceField {
  static final String KEY = "traffic.trace.device";
  private static final Pattern MEASUREMENT =
      Pattern.compile("-\\d.*|\\d*[.,]\\d*[1-9]\\d*|(?i:true|false|on|off)");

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

  static Column guess(FirstRecords sample, Column time) {
    List<Column> others = besides(time, sample);
    List<Column> candidates = candidates(others);
    if (candidates.isEmpty()) {
      throw sample.problem("no field looks like a device; set " + KEY + " to its name or number");
    }
    Column best = Collections.min(candidates, Column.FULLEST_FIRST);
    if (sample.size() == 1 && isKeyedByPacket(candidates)) {
      throw sample.problem("the packets are keys of one object");
    }
    if (!candidates.stream().allMatch(other -> groupAlike(best, other))) {
      throw couldBe(candidates);
    }
    Column chosen = mostComplete(best, others);
    if (mayBeReading(chosen, time)) {
      throw sample.problem(
          "only "
              + chosen.describe()
              + " could be the device, but it may be a reading; set "
              + KEY
              + " to the field that names the sender");
    }
    List<Column> senders = others.stream().filter(other -> mayBeReceiverOf(chosen, other)).toList();
    if (!senders.isEmpty()) {
      throw couldBe(Stream.concat(Stream.of(chosen), senders.stream()).toList());
    }
    return chosen;
  }

  static List<Column> besides(Column time, FirstRecords sample) {
    return sample.columns().stream()
        .filter(column -> !time.fields().contains(column.name()))
        .toList();
  }

  /** The fields that are most like a device's, by name or else by content. */
  static List<Column> candidates(List<Column> columns) {
    List<Column> named = byName(columns);
    return named.isEmpty() ? byContent(columns) : named;
  }

  static BadInputException couldBe(List<Column> candidates) {
    String choices =
        candidates.stream().limit(8).map(Column::describe).collect(Collectors.joining(" or "));
    return BadInputException.formatted(
        "%s: the device could be %s; set %s to one of them",
        candidates.get(0).firstRecord().file(), choices, KEY);
  }

  /**
   * Whether most rows may lack the field, as a capture's acknowledgements and a LoRaWAN gateway's
   * own events do. Rows that name a device in another field are neither.
   */
  static boolean mayBeRare(Column device, FirstRecords sample) {
    boolean isLoRaWan =
        FieldNames.deviceRank(device.name()) == FieldNames.EUI
            && CounterField.find(sample).isPresent();
    return (isLoRaWan || FieldNames.plainLeaf(device.name()).matches("(src|source).*"))
        && sample.columns().stream()
            .noneMatch(
                other ->
                    FieldNames.isDevice(other.name())
                        && other.filled().size() > device.filled().size());
  }

  /**
   * True for an id within an object that some packets lack, and for numbers whose name is no
   * device's although the time's name was understood.
   */
  private static boolean mayBeReading(Column column, Column time) {
    if (FieldNames.isDevice(column.name())) {
      return !FieldNames.isSurelyDevice(column.name())
          && FieldNames.depth(column.name()) > 0
          && !column.fills(0.9);
    }
    return FieldNames.hintsAtTime(time.name()) && column.distinct() > 1 && isPlainNumber(column);
  }

  /** Whether it holds numbers, and no word of its name says that they identify something. */
  static boolean isPlainNumber(Column column) {
    return column.shape() == TimeShape.NUMBER && !FieldNames.hintsAtDevice(column.name());
  }

  /** A field that never changes may name the receiver, if another names several devices. */
  private static boolean mayBeReceiverOf(Column chosen, Column other) {
    int rank = FieldNames.deviceRank(other.name());
    return FieldNames.isDevice(other.name())
        && rank != FieldNames.ADDRESS
        && FieldNames.deviceRank(chosen.name()) != FieldNames.EUI
        && chosen.distinct() == 1
        && other.distinct() > 1
        && 2 * other.distinct() <= other.filled().size();
  }

  private static List<Column> byName(List<Column> columns) {
    List<Column> named =
        columns.stream()
            .filter(column -> FieldNames.isDevice(column.name()))
            .filter(column -> FieldNames.isSurelyDevice(column.name()) || column.repeats())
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
   * The fields that hold neither times, measurements nor receivers. Constants and row numbers count
   * only if nothing else does.
   */
  private static List<Column> byContent(List<Column> columns) {
    List<Column> labels =
        columns.stream()
            .filter(column -> !FieldNames.isReceiverSide(column.name()))
            .filter(
                column -> column.shape() == TimeShape.TEXT || column.shape() == TimeShape.NUMBER)
            .filter(column -> column.filled().stream().noneMatch(MEASUREMENT.asMatchPredicate()))
            .toList();
    List<Column> varied =
        labels.stream()
            .filter(
                column ->
                    column.distinct() > 1 && (column.repeats() || column.filled().size() < 50))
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

  /** Whether the two fields split the records that have both into the same devices. */
  private static boolean groupAlike(Column one, Column other) {
    return one.determines(other) && other.determines(one);
  }
}
