package dev.grantfree.io.log;

import dev.grantfree.io.log.FirstRecords.Column;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The JSON or CSV of rtl_433. An id is unique only within a model and channel. Statistics and the
 * program's own messages have no model.
 *
 * @param path what stands before each field's name
 */
record Rtl433Log(String path) implements LogFormat {
  private static final List<String> TYPICAL_FIELDS =
      List.of("mic", "battery_ok", "codes", "temperature_C", "temperature_F");

  /** The time within a recording that the program has read from a file. */
  private static final Pattern POSITION = Pattern.compile("@(\\d+\\.\\d+)s");

  static Optional<LogFormat> recognise(FirstRecords sample) {
    return MqttLog.PAYLOAD_PATHS.stream()
        .map(Rtl433Log::new)
        .filter(log -> log.wrote(sample))
        .findFirst()
        .map(LogFormat.class::cast);
  }

  @Override
  public LogRecord decode(LogRecord record) {
    Matcher position = POSITION.matcher(record.get(path + "time"));
    return position.matches() ? record.with(Map.of(path + "time", position.group(1))) : record;
  }

  @Override
  public boolean isPacket(LogRecord decoded) {
    return !decoded.get(path + "model").isEmpty();
  }

  @Override
  public Optional<Column> time(FirstRecords sample) {
    return Optional.of(sample.column(path + "time"));
  }

  @Override
  public List<Column> device(FirstRecords sample, Column time) {
    return Stream.of("id", "model", "channel").map(name -> sample.column(path + name)).toList();
  }

  /** Other logs have a model too, but seldom one called Maker-Type, and they name their devices. */
  private boolean wrote(FirstRecords sample) {
    List<String> names = sample.writtenNames();
    List<String> models = sample.column(path + "model").filled();
    return names.contains(path + "time")
        && !models.isEmpty()
        && (TYPICAL_FIELDS.stream().anyMatch(name -> names.contains(path + name))
            || (names.indexOf(path + "model") < names.indexOf(path + "id")
                && models.stream().anyMatch(model -> model.contains("-"))))
        && sample.readAs(this).columns().stream()
            .noneMatch(column -> FieldNames.isSurelyDevice(column.name()) && column.fills(0.9))
        && sample.records().stream()
            .filter(record -> !isPacket(record))
            .allMatch(record -> record.get(path + "id").isEmpty());
  }
}
