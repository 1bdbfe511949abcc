package dev.grantfree.io.log;

import dev.grantfree.io.log.FirstRecords.Column;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The JSON or CSV of rtl_433, by the names of its fields. An id is unique only within a model and
 * channel. Statistics and the program's own messages have no model.
 */
record Rtl433Log(String time, String id, String model, String channel) implements LogFormat {
  private static final Set<String> TYPICAL_FIELDS =
      Set.of("mic", "batteryok", "codes", "temperaturec", "temperaturef");

  /** The time within a recording that the program has read from a file. */
  private static final Pattern POSITION = Pattern.compile("@(\\d+\\.\\d+)s");

  static Optional<LogFormat> recognise(FirstRecords sample) {
    for (String path : MqttLog.PAYLOAD_PATHS) {
      UnaryOperator<String> field =
          name ->
              sample.writtenNames().stream()
                  .filter((path + name)::equalsIgnoreCase)
                  .findFirst()
                  .orElse(path + name);
      Rtl433Log log =
          new Rtl433Log(
              field.apply("time"), field.apply("id"), field.apply("model"), field.apply("channel"));
      if (log.fits(sample)) {
        return Optional.of(log);
      }
    }
    return Optional.empty();
  }

  @Override
  public LogRecord decode(LogRecord record) {
    Matcher position = POSITION.matcher(record.get(time));
    return position.matches() ? record.with(Map.of(time, position.group(1))) : record;
  }

  @Override
  public boolean isPacket(LogRecord decoded) {
    return !decoded.get(model).isEmpty();
  }

  @Override
  public Optional<Column> time(FirstRecords sample) {
    return Optional.of(sample.column(time));
  }

  @Override
  public List<Column> device(FirstRecords sample, Column unused) {
    return Stream.of(id, model, channel).map(sample::column).toList();
  }

  /** Other logs have models too, but they name their devices, or put the id first. */
  private boolean fits(FirstRecords sample) {
    List<String> names = sample.writtenNames();
    List<String> models = sample.column(model).filled();
    if (!names.contains(time) || models.isEmpty()) {
      return false;
    }
    boolean isTypical =
        names.stream().map(FieldNames::plainLeaf).anyMatch(TYPICAL_FIELDS::contains)
            || (names.contains(id) && models.stream().anyMatch(name -> name.contains("-")));
    return isTypical
        && (!names.contains(id) || names.indexOf(model) < names.indexOf(id))
        && sample.records().stream()
            .allMatch(record -> isPacket(record) || record.get(id).isEmpty())
        && sample.readAs(this).columns().stream()
            .noneMatch(column -> FieldNames.isSurelyDevice(column.name()) && column.fills(0.9));
  }
}
