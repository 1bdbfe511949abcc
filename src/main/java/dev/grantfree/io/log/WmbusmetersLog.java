package dev.grantfree.io.log;

import dev.grantfree.io.log.FirstRecords.Column;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The output of wmbusmeters. In its JSON, "device" is the receiver, "meter" is the driver, and
 * every time but "timestamp" is read from the meter. Its rows of fields have no header: a name, the
 * id, any number of readings, and the time.
 *
 * @param isRows whether the log has rows of fields, and not JSON
 */
record WmbusmetersLog(String idField, String timeField, boolean isRows) implements LogFormat {
  private static final Pattern ID = Pattern.compile("\\p{XDigit}{8}");

  /** Older versions put a point before the seconds. */
  private static final Pattern TIME =
      Pattern.compile("(\\d{4}-\\d\\d-\\d\\d \\d\\d:\\d\\d)[.:](\\d\\d)");

  static Optional<LogFormat> recognise(FirstRecords sample) {
    List<String> names = sample.writtenNames();
    for (String path : MqttLog.PAYLOAD_PATHS) {
      if (Stream.of("media", "id", "timestamp").allMatch(name -> names.contains(path + name))
          && (names.contains(path + "meter") || names.contains(path + "driver"))) {
        return Optional.of(new WmbusmetersLog(path + "id", path + "timestamp", false));
      }
    }
    Column ids = sample.column("2");
    Column meters = sample.column("1");
    List<String> times =
        sample.records().stream()
            .filter(row -> ID.matcher(row.get("2")).matches())
            .map(WmbusmetersLog::lastCell)
            .filter(TIME.asMatchPredicate())
            .toList();
    // Without the telltale point, the eight digits must be shown to be no reading.
    boolean isSure =
        times.stream().anyMatch(time -> time.contains("."))
            || (ids.determines(meters) && (ids.repeats() || meters.determines(ids)));
    return isSure && 2 * times.size() > sample.size()
        ? Optional.of(new WmbusmetersLog("2", "timestamp", true))
        : Optional.empty();
  }

  @Override
  public LogRecord decode(LogRecord record) {
    return isRows ? record.with(Map.of(timeField, withColons(lastCell(record)))) : record;
  }

  @Override
  public Optional<Column> time(FirstRecords sample) {
    return Optional.of(sample.column(timeField));
  }

  @Override
  public List<Column> device(FirstRecords sample, Column time) {
    return List.of(sample.column(idField));
  }

  /** Empty for any other text, since a row that was cut off ends in a reading. */
  private static String withColons(String time) {
    Matcher parts = TIME.matcher(time);
    return parts.matches() ? parts.group(1) + ":" + parts.group(2) : "";
  }

  private static String lastCell(LogRecord row) {
    return row.get(row.values().size() - 1);
  }
}
