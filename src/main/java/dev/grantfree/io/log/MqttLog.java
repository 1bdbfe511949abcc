package dev.grantfree.io.log;

import dev.grantfree.io.log.FirstRecords.Column;
import dev.grantfree.io.log.time.TimeShape;
import dev.grantfree.io.table.Cells;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * MQTT messages as mosquitto_sub prints them. It adds the fields "topic", "topic.1" and so on for
 * the topic's levels, and "tst", which is that program's name for the time of arrival.
 *
 * @param topicField where the topic is, unless it stands before the line's JSON
 */
record MqttLog(String topicField) implements LogFormat {
  /** What stands before the names of a payload's fields: nothing, or with -F %J an object. */
  static final List<String> PAYLOAD_PATHS = List.of("", "payload.");

  private static final String TOPIC = "topic";
  private static final String ARRIVAL = "tst";
  private static final int MAX_LEVELS = 16;
  private static final int MAX_PREFIX = 500;

  /** A topic has a slash, is no date, and may have spaces. A time stands before or after it. */
  private static final Pattern PREFIX =
      Pattern.compile(
          "(?<before>.*?)[\\s:|]*(?<!\\S)(?!\\[?\\d+/\\w+/\\d)(?<topic>[^\\s/]*/.*?)(?<after>\\s\\d[\\d.:/-]{7}.*?)?[\\s:|]*",
          Pattern.DOTALL);

  /** Tasmota's topics have the device as their second level. */
  private static final Pattern TASMOTA = Pattern.compile("(tele|stat)/[^/]+/[A-Z][A-Z\\d_]*");

  /** Commands to a device, and what a broker or bridge says about devices. */
  private static final Pattern NOT_FROM_A_DEVICE =
      Pattern.compile(
          "(cmnd|\\$SYS|tasmota/discovery|zigbee2mqtt/bridge)/.*|homeassistant/.*/config|.*/(set|get|availability|LWT)");

  static Optional<LogFormat> recognise(FirstRecords sample) {
    boolean isTimeThenTopic =
        sample.column("1").shape() != TimeShape.TEXT
            && sample.column("2").shape() == TimeShape.TEXT;
    MqttLog log = new MqttLog(isTimeThenTopic ? "2" : TOPIC);
    List<LogRecord> messages =
        sample.records().stream()
            .map(log::decode)
            .filter(record -> record.get(TOPIC).contains("/"))
            .toList();
    return 2 * messages.size() > sample.size() && messages.stream().anyMatch(log::isPacket)
        ? Optional.of(log)
        : Optional.empty();
  }

  /** The time and topic of a line whose payload is no JSON; empty unless it has both. */
  static Optional<String> beforePlainPayload(String line) {
    int lastSlash = line.lastIndexOf('/', line.stripTrailing().lastIndexOf(' '));
    String prefix = lastSlash < 0 ? "" : line.substring(0, line.indexOf(' ', lastSlash));
    return split(prefix)
        .filter(parts -> TimeShape.of(timeIn(parts)) != TimeShape.TEXT)
        .map(unused -> prefix);
  }

  @Override
  public LogRecord decode(LogRecord record) {
    Optional<Matcher> parts = split(record.prefix());
    String topic = parts.map(found -> found.group(TOPIC)).orElseGet(() -> record.get(topicField));
    String arrival =
        record.get(ARRIVAL).isEmpty() ? parts.map(MqttLog::timeIn).orElse("") : record.get(ARRIVAL);
    Map<String, String> fields = new LinkedHashMap<>();
    // Some versions write a Z before the true offset.
    fields.put(ARRIVAL, arrival.replace("Z+", "+").replace("Z-", "-"));
    fields.put(TOPIC, topic);
    String[] levels = StringUtils.split(topic, "/", MAX_LEVELS);
    for (int i = 0; i < levels.length; i++) {
      fields.put(TOPIC + "." + (i + 1), levels[i]);
    }
    return record.with(fields);
  }

  @Override
  public boolean isPacket(LogRecord decoded) {
    return !NOT_FROM_A_DEVICE.matcher(decoded.get(TOPIC)).matches();
  }

  /** The time of arrival, unless nearly all messages have a date and time of their own. */
  @Override
  public Optional<Column> time(FirstRecords sample) {
    return Optional.of(sample.column(ARRIVAL))
        .filter(arrival -> arrival.fills(0.5) && arrival.shape() != TimeShape.TEXT)
        .filter(
            unused ->
                sample.columns().stream()
                    .noneMatch(
                        column ->
                            FieldNames.isTime(column.name())
                                && column.fills(0.9)
                                && isDated(column)));
  }

  @Override
  public List<Column> device(FirstRecords sample, Column time) {
    Column topic = sample.column(TOPIC);
    boolean isTasmota = topic.filled().stream().allMatch(TASMOTA.asMatchPredicate());
    List<Column> levels =
        isTasmota
            ? List.of(sample.column(TOPIC + ".2"))
            : IntStream.rangeClosed(1, MAX_LEVELS)
                .mapToObj(level -> sample.column(TOPIC + "." + level))
                .filter(level -> level.distinct() > 1)
                .toList();
    List<Column> payload =
        DeviceField.besides(time, sample).stream()
            .filter(column -> !List.of(topicField, "payload").contains(column.name()))
            .toList();
    Optional<Column> own =
        DeviceField.candidates(payload).stream()
            .filter(
                column ->
                    isTasmota
                        ? FieldNames.isSurelyDevice(column.name()) && column.fills(0.5)
                        : mayNameDevice(column, topic))
            .min(Column.FULLEST_FIRST);
    if (own.isPresent()) {
      if (!agreesWithTopics(own.get(), topic, levels)) {
        throw DeviceField.couldBe(Stream.concat(own.stream(), levels.stream()).toList());
      }
      return FieldNames.isDevice(own.get().name())
          ? LogFormat.super.device(sample, time)
          : List.of(own.get());
    }
    if (isTasmota) {
      return levels;
    }
    if (topic.distinct() == 1) {
      return LogFormat.super.device(sample, time);
    }
    // With home/a/heat and home/a/light beside home/b/heat, either level may be the device.
    if (levels.stream().noneMatch(level -> level.fills(1) && level.determines(topic))) {
      throw DeviceField.couldBe(Stream.concat(levels.stream(), Stream.of(topic)).toList());
    }
    return List.of(topic);
  }

  /** False for a reading, and for the id of a probe that only some devices have. */
  private static boolean mayNameDevice(Column column, Column topic) {
    if (FieldNames.isSurelyDevice(column.name())) {
      return column.fills(0.5)
          || column.distinct() > 1
          || FieldNames.deviceRank(column.name()) == FieldNames.EUI;
    }
    boolean isLabel =
        column.repeats()
            && column.distinct() > topic.distinct()
            && !DeviceField.isPlainNumber(column);
    return column.fills(0.9) && (isLabel || FieldNames.isDevice(column.name()));
  }

  /** False for a field such as "sensor": "DHT22", which many topics share. */
  private static boolean agreesWithTopics(Column own, Column topic, List<Column> levels) {
    int rank = FieldNames.deviceRank(own.name());
    return topic.distinct() == 1
        || rank == FieldNames.EUI
        || (rank < FieldNames.DEVICE_NAME && own.distinct() > 1)
        || levels.stream().anyMatch(own::determines)
        || (FieldNames.isSurelyDevice(own.name())
            && (!topic.determines(own)
                || own.firstRecord().get(TOPIC).contains("/" + own.filled().get(0))));
  }

  private static Optional<Matcher> split(String prefix) {
    return prefix.length() > MAX_PREFIX
        ? Optional.empty()
        : Optional.of(PREFIX.matcher(Cells.clean(prefix))).filter(Matcher::matches);
  }

  private static String timeIn(Matcher parts) {
    return Objects.requireNonNullElse(parts.group("after"), parts.group("before")).strip();
  }

  private static boolean isDated(Column time) {
    return time.shape() == TimeShape.NUMBER
        ? NumberedTime.isEpoch(time)
        : time.shape() == TimeShape.DATE_AND_CLOCK;
  }
}
