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
import java.util.stream.Collectors;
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

  /**
   * @param deviceIsGuessed whether only a guess says that the rows without the device are no
   *     packets
   */
  private record Fields(
      LogFormat format,
      Predicate<LogRecord> isUplink,
      TimeColumn time,
      List<FirstRecords.Column> device,
      boolean deviceIsGuessed,
      Optional<FirstRecords.Column> counter) {
    String describeDevice() {
      return device.stream()
          .map(part -> Cells.quote(part.name()))
          .collect(Collectors.joining(" with "));
    }
  }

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
        record.prefix().length()
            + Stream.concat(record.names().stream(), record.values().stream())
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
    if (chosen.deviceIsGuessed() && skipped.withoutSender() > packets.size()) {
      throw BadInputException.formatted(
          "%s: most rows lack %s, which was taken for the device; set %s to the field that names the sender, or to this one to skip %s",
          path,
          chosen.describeDevice(),
          DeviceField.KEY,
          SkippedRecords.count(skipped.withoutSender(), "row"));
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
                chosen.describeDevice()));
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
    FirstRecords written = new FirstRecords(heldBack.stream().filter(isUplink).toList());
    LogFormat format = LogFormat.of(written);
    FirstRecords sample = written.readAs(format);
    FirstRecords.Column time = TimeField.choose(sample, options, format);
    List<FirstRecords.Column> device =
        options
            .device()
            .map(name -> List.of(sample.named(name, DeviceField.KEY)))
            .orElseGet(() -> format.device(sample, time));
    Fields chosen =
        new Fields(
            format,
            isUplink.and(format::isPacket),
            new TimeColumn(time, options),
            device,
            options.device().isEmpty() && !DeviceField.mayBeRare(device.get(0), sample),
            CounterField.find(sample));
    heldBack.forEach(record -> take(record, chosen));
    heldBack.clear();
    return chosen;
  }

  private void take(LogRecord written, Fields chosen) {
    LogRecord record = chosen.format().decode(written);
    String timeText = chosen.time().textIn(record);
    List<String> device = chosen.device().stream().map(part -> part.valueIn(record)).toList();
    if (!chosen.isUplink().test(record)) {
      skip(SkippedRecords.NOT_AN_UPLINK, record.place());
    } else if (timeText.isEmpty()) {
      skip(SkippedRecords.NO_TIME, record.place());
    } else if (device.stream().allMatch(String::isEmpty)) {
      skip(hasMoreThanTime(record) ? SkippedRecords.NO_SENDER : "it has no device", record.place());
    } else {
      long time = chosen.time().read(timeText, packets.size(), record);
      if (time == WrittenTime.INVALID) {
        skip(SkippedRecords.UNREADABLE_TIME, () -> record.place() + ", " + Cells.quote(timeText));
      } else {
        String counter = chosen.counter().map(column -> column.valueIn(record)).orElse("");
        packets.add(
            device.stream()
                .map(part -> DeviceField.nameOf(part, record.place()))
                .collect(Collectors.joining(PacketList.NAME_PARTS)),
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
