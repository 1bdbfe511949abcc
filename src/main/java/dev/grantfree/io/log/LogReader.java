package dev.grantfree.io.log;

import dev.grantfree.core.BadInputException;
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
 * Turns rows into packets. It holds back the first rows until it has judged the fields from them.
 */
final class LogReader implements RowSink {
  private static final int SAMPLE_ROWS = 1000;
  private static final int SAMPLE_CHARACTERS = 4_000_000;

  /** So that a log which turns into something else is refused at once, not at its end. */
  private static final int DAMAGED_ROWS_BORNE = 100_000;

  private final Path path;
  private final LogOptions options;
  private final List<Row> heldBack = new ArrayList<>();
  private final Packets packets = new Packets();
  private final SkippedRows skipped = new SkippedRows();
  private long heldCharacters;
  private @Nullable Fields fields;

  private record Fields(Predicate<Row> isUplink, TimeColumn time, Sample.Column device) {}

  LogReader(Path path, LogOptions options) {
    this.path = path;
    this.options = options;
  }

  @Override
  public void accept(Row row) {
    if (fields != null) {
      take(row, fields);
      return;
    }
    heldBack.add(row);
    heldCharacters +=
        Stream.concat(row.names().stream(), row.values().stream())
            .mapToLong(text -> 8 + text.length())
            .sum();
    if (heldBack.size() == SAMPLE_ROWS || heldCharacters > SAMPLE_CHARACTERS) {
      fields = judgeFields();
    }
  }

  @Override
  public void skip(String reason, String place) {
    skip(reason, () -> place);
  }

  UplinkLog finish() {
    Fields judged = fields != null ? fields : judgeFields();
    if (skipped.damaged() > packets.size() || packets.size() == 0) {
      throw mostlyUnreadable();
    }
    Optional<String> correction = judged.time().settle(packets);
    List<long[]> times =
        packets.byDevice().stream()
            .map(all -> options.keepDuplicates() ? all : distinct(all))
            .toList();
    long kept = times.stream().mapToLong(device -> device.length).sum();
    List<String> account = new ArrayList<>();
    account.add(
        path.getFileName()
            + ": "
            + SkippedRows.count(kept, "packet")
            + " from "
            + SkippedRows.count(times.size(), "device")
            + " "
            + span(judged.time())
            + "; time is "
            + judged.time().describe()
            + ", device is "
            + Cells.quote(judged.device().name())
            + ".");
    correction.ifPresent(account::add);
    if (kept < packets.size()) {
      account.add(
          "Skipped "
              + SkippedRows.count(packets.size() - kept, "duplicate")
              + " of another row's device and time; traffic.trace.duplicates = keep replays them.");
    }
    account.addAll(skipped.describe());
    return new UplinkLog(times, account);
  }

  private Fields judgeFields() {
    if (heldBack.isEmpty()) {
      throw mostlyUnreadable();
    }
    Predicate<Row> isUplink = UplinkFilter.of(heldBack);
    Sample sample = new Sample(heldBack.stream().filter(isUplink).toList());
    Sample.Column time = TimeField.choose(sample, options.time());
    Fields judged =
        new Fields(
            isUplink,
            new TimeColumn(time, options),
            DeviceField.choose(sample, options.device(), time));
    heldBack.forEach(row -> take(row, judged));
    heldBack.clear();
    return judged;
  }

  private void take(Row row, Fields judged) {
    String timeText = judged.time().textIn(row);
    String device = judged.device().valueIn(row);
    if (!judged.isUplink().test(row)) {
      skip(SkippedRows.NOT_AN_UPLINK, row::place);
    } else if (timeText.isEmpty() || device.isEmpty()) {
      skip("it has no " + (timeText.isEmpty() ? "time" : "device"), row::place);
    } else {
      long time = judged.time().read(timeText, packets.size(), row);
      if (time == WrittenTime.INVALID) {
        skip("the time cannot be read", () -> row.place() + ", " + Cells.quote(timeText));
      } else {
        packets.add(Cells.deviceName(device, row), time, row);
      }
    }
  }

  private void skip(String reason, Supplier<String> place) {
    skipped.add(reason, place);
    if (skipped.damaged() > Math.max(DAMAGED_ROWS_BORNE, packets.size())) {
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

  private static long[] distinct(long[] sorted) {
    return IntStream.range(0, sorted.length)
        .filter(i -> i == 0 || sorted[i] != sorted[i - 1])
        .mapToLong(i -> sorted[i])
        .toArray();
  }
}
