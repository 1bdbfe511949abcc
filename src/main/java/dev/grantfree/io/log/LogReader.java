package dev.grantfree.io.log;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.log.time.WrittenTime;
import dev.grantfree.io.table.Cells;
import dev.grantfree.io.table.Place;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns records into packets. It holds back the first records until it has chosen the fields from
 * them.
 */
final class LogReader {
  private static final int SAMPLE_RECORDS = 1000;
  private static final int SAMPLE_CHARACTERS = 4_000_000;

  /** So that a log which turns into something else is refused at once, not at its end. */
  private static final int MAX_DAMAGED_RECORDS = 100_000;

  private final Path path;
  private final LogOptions options;
  private final List<LogRecord> heldBack = new ArrayList<>();
  private final PacketList packets = new PacketList();
  private final SkippedRecords skipped = new SkippedRecords();
  private final UplinkFilter filter = new UplinkFilter();
  private long heldCharacters;
  private @Nullable Fields fields;

  private record Fields(
      Predicate<LogRecord> isUplink,
      TimeColumn time,
      FirstRecords.Column device,
      Optional<FirstRecords.Column> counter) {}

  LogReader(Path path, LogOptions options) {
    this.path = path;
    this.options = options;
  }

  void accept(LogRecord record) {
    Optional<String> kind = filter.otherKindField(record);
    if (kind.isPresent() || filter.isOtherEvent(record)) {
      skip(
          SkippedRecords.NOT_AN_UPLINK,
          () -> record.place() + kind.map(field -> describe(field, record)).orElse(""));
      return;
    }
    if (fields != null) {
      take(record, fields);
      return;
    }
    heldBack.add(record);
    heldCharacters +=
        Stream.concat(record.names().stream(), record.values().stream())
            .mapToLong(text -> 8 + text.length())
            .sum();
    if (heldBack.size() == SAMPLE_RECORDS || heldCharacters > SAMPLE_CHARACTERS) {
      fields = chooseFields();
    }
  }

  /** Counts a record that is too damaged to have fields. */
  void skip(String reason, Place place) {
    skip(reason, place::toString);
  }

  void skipFile(Path file) {
    skip(SkippedRecords.OTHER_FILE, file::toString);
  }

  void skipList(String name, Place place) {
    skip(SkippedRecords.DETAILS, () -> place + ", " + Cells.quote(name));
  }

  UplinkLog finish() {
    Fields chosen = fields != null ? fields : chooseFields();
    if (skipped.damaged() > packets.size() || packets.size() == 0) {
      throw mostlyUnreadable();
    }
    Optional<String> correction = chosen.time().settle(packets);
    Duplicates duplicates = new Duplicates(options.keepDuplicates());
    List<long[]> times = packets.byDevice(duplicates);
    long kept = times.stream().mapToLong(device -> device.length).sum();
    List<String> notes = new ArrayList<>();
    notes.add(
        "%s: %s from %s %s; time is %s, device is %s."
            .formatted(
                path.getFileName(),
                SkippedRecords.count(kept, "packet"),
                SkippedRecords.count(times.size(), "device"),
                span(chosen.time()),
                chosen.time().describe(),
                Cells.quote(chosen.device().name())));
    correction.ifPresent(notes::add);
    if (options.timePattern().isPresent()
        && (options.dateOrder().isPresent() || options.timeUnit().isPresent())) {
      notes.add("Beside " + TimeField.PATTERN_KEY + ", date-order and time-unit have no effect.");
    }
    notes.addAll(duplicates.describe(chosen.counter()));
    notes.addAll(skipped.describe());
    return new UplinkLog(times, notes);
  }

  private Fields chooseFields() {
    if (heldBack.isEmpty()) {
      throw mostlyUnreadable();
    }
    Predicate<LogRecord> isUplink = filter.markedAsIn(heldBack);
    FirstRecords sample = new FirstRecords(heldBack.stream().filter(isUplink).toList());
    FirstRecords.Column time = TimeField.choose(sample, options);
    Fields chosen =
        new Fields(
            isUplink,
            new TimeColumn(time, options),
            DeviceField.choose(sample, options.device(), time),
            CounterField.find(sample));
    heldBack.forEach(record -> take(record, chosen));
    heldBack.clear();
    return chosen;
  }

  private void take(LogRecord record, Fields chosen) {
    String timeText = chosen.time().textIn(record);
    String device = chosen.device().valueIn(record);
    if (!chosen.isUplink().test(record)) {
      skip(SkippedRecords.NOT_AN_UPLINK, record.place());
    } else if (timeText.isEmpty()) {
      skip("it has no time", record.place());
    } else if (device.isEmpty()) {
      skip(hasMoreThanTime(record) ? SkippedRecords.NO_SENDER : "it has no device", record.place());
    } else {
      long time = chosen.time().read(timeText, packets.size(), record);
      if (time == WrittenTime.INVALID) {
        skip(SkippedRecords.UNREADABLE_TIME, () -> record.place() + ", " + Cells.quote(timeText));
      } else {
        String counter = chosen.counter().map(column -> column.valueIn(record)).orElse("");
        packets.add(
            DeviceField.nameOf(device, record.place()),
            time,
            CounterField.parse(counter),
            record.place());
      }
    }
  }

  private void skip(String reason, Supplier<String> place) {
    skipped.add(reason, place);
    if (skipped.damaged() > Math.max(MAX_DAMAGED_RECORDS, packets.size())) {
      throw mostlyUnreadable();
    }
  }

  private BadInputException mostlyUnreadable() {
    String verdict = packets.size() == 0 ? "no packets were found." : "most rows cannot be read.";
    return new BadInputException(
        (path + ": " + verdict + " " + String.join(" ", skipped.describe())).strip());
  }

  private String span(TimeColumn time) {
    String length = "over " + TimeSpans.describe((packets.last() - packets.first()) / 1e9);
    return time.isDated()
        ? length
            + " from "
            + Instant.ofEpochSecond(0, packets.first()).truncatedTo(ChronoUnit.SECONDS)
        : length;
  }

  private static String describe(String field, LogRecord record) {
    return ", whose " + Cells.quote(field) + " is " + Cells.quote(record.get(field));
  }

  /** Such a row is whole even without a device: a capture has many frames that name no sender. */
  private static boolean hasMoreThanTime(LogRecord record) {
    return IntStream.range(0, record.values().size()).filter(i -> !record.get(i).isEmpty()).count()
        > 1;
  }
}
