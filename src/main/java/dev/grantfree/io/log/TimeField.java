package dev.grantfree.io.log;

import dev.grantfree.io.log.FirstRecords.Column;
import dev.grantfree.io.log.time.TimePattern;
import dev.grantfree.io.log.time.TimeShape;
import dev.grantfree.io.log.time.WrittenTime;
import dev.grantfree.io.table.Cells;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the field that holds a packet's time. */
final class TimeField {
  static final String PATTERN_KEY = "traffic.trace.time-pattern";
  static final String KEY = "traffic.trace.time";
  private static final Comparator<Column> BY_NAME =
      Comparator.comparingInt(column -> FieldNames.timeRank(column.name()));

  /** What suggests that a field is the time, the surest first. */
  private enum Clue {
    NAMED_INSTANT,
    WRITTEN_INSTANT,
    USUAL_NAME,
    EPOCH,
    CLOCK,
    HINTING_NAME,
    DATE,
    NONE
  }

  private record Candidate(Column column, Clue clue) {}

  private TimeField() {}

  static Column choose(FirstRecords sample, LogOptions options, LogFormat format) {
    Optional<Column> asked = options.time().map(name -> sample.named(name, KEY));
    if (options.timePattern().isPresent()) {
      return fitting(new TimePattern(options.timePattern().get()), sample, asked);
    }
    Column column = asked.or(() -> format.time(sample)).orElseGet(() -> find(sample));
    if (column.filled().isEmpty() || column.shape() == TimeShape.TEXT) {
      throw column.problem(
          "holds no times that can be read; set %s to their form, such as \"yyyy-MM-dd HH:mm:ss\", or %s to another field"
              .formatted(PATTERN_KEY, KEY));
    }
    return column;
  }

  private static Column fitting(TimePattern pattern, FirstRecords sample, Optional<Column> asked) {
    String wanted = PATTERN_KEY + ", which reads times like " + Cells.quote(pattern.example());
    Predicate<String> isReadable = text -> pattern.nanos(text) != WrittenTime.INVALID;
    Optional<Column> best =
        asked.map(List::of).orElseGet(sample::columns).stream()
            .filter(column -> column.filled().stream().limit(100).anyMatch(isReadable))
            .min(BY_NAME);
    if (best.isEmpty() && asked.isPresent()) {
      throw asked.get().problem("does not fit " + wanted);
    }
    return best.orElseThrow(() -> sample.problem("no field fits " + wanted));
  }

  private static Column find(FirstRecords sample) {
    Optional<Candidate> best =
        Stream.concat(dateWithClock(sample).stream(), sample.columns().stream())
            .map(column -> new Candidate(column, clue(column)))
            .filter(candidate -> candidate.clue() != Clue.NONE)
            .min(
                Comparator.<Candidate, Boolean>comparing(
                        candidate -> 2 * candidate.column().filled().size() < sample.size())
                    .thenComparing(candidate -> candidate.column().distinct() == 1)
                    .thenComparing(Candidate::clue)
                    .thenComparing(candidate -> FieldNames.depth(candidate.column().name()))
                    .thenComparing(candidate -> FieldNames.timeRank(candidate.column().name())));
    // A field called "time" that cannot be read must be reported, not replaced by a poor second.
    Optional<Column> unreadable =
        sample.columns().stream()
            .filter(column -> FieldNames.isTime(column.name()) && column.shape() == TimeShape.TEXT)
            .findFirst();
    return best.filter(
            candidate ->
                unreadable.isEmpty() || candidate.clue().compareTo(Clue.WRITTEN_INSTANT) <= 0)
        .map(Candidate::column)
        .or(() -> unreadable)
        .or(() -> onlyRisingNumber(sample))
        .orElseThrow(
            () ->
                sample.problem(
                    "no field looks like a time; set %s to its name or number, or %s to its form"
                        .formatted(KEY, PATTERN_KEY)));
  }

  private static Clue clue(Column column) {
    boolean usual = FieldNames.isTime(column.name());
    boolean hinting = FieldNames.hintsAtTime(column.name());
    return switch (column.shape()) {
      case DATE_AND_CLOCK -> hinting ? Clue.NAMED_INSTANT : Clue.WRITTEN_INSTANT;
      case CLOCK -> usual ? Clue.USUAL_NAME : Clue.CLOCK;
      case NUMBER -> numberClue(column, usual, hinting);
      case DATE -> Clue.DATE;
      case TEXT -> Clue.NONE;
    };
  }

  private static Clue numberClue(Column column, boolean usual, boolean hinting) {
    if (NumberedTime.isEpoch(column) && !FieldNames.isDevice(column.name())) {
      return hinting ? Clue.NAMED_INSTANT : Clue.EPOCH;
    }
    if (usual) {
      return Clue.USUAL_NAME;
    }
    return hinting ? Clue.HINTING_NAME : Clue.NONE;
  }

  private static Optional<Column> dateWithClock(FirstRecords sample) {
    Optional<Column> date = first(sample, TimeShape.DATE);
    return date.flatMap(
        day ->
            first(sample, TimeShape.CLOCK)
                .map(clock -> sample.joined(List.of(day.name(), clock.name()))));
  }

  private static Optional<Column> first(FirstRecords sample, TimeShape shape) {
    return sample.columns().stream().filter(column -> column.shape() == shape).min(BY_NAME);
  }

  /** Where no name helps: the one column that rises, other than a row number. */
  private static Optional<Column> onlyRisingNumber(FirstRecords sample) {
    List<Column> rising =
        sample.columns().stream()
            .filter(
                column ->
                    !FieldNames.isDevice(column.name()) && column.distinct() > 1 && rises(column))
            .toList();
    return rising.size() == 1 ? Optional.of(rising.get(0)) : Optional.empty();
  }

  private static boolean rises(Column column) {
    NumberedTime reading = new NumberedTime(Optional.of(LogOptions.NumberUnit.US), true);
    long[] values =
        column.filled().stream()
            .mapToLong(reading::nanos)
            .filter(value -> value != WrittenTime.INVALID)
            .toArray();
    long[] steps =
        IntStream.range(1, values.length).mapToLong(i -> values[i] - values[i - 1]).toArray();
    return 2 * values.length > column.values().size()
        && Arrays.stream(steps).allMatch(step -> step >= 0)
        && Arrays.stream(steps).anyMatch(step -> step != LogOptions.NumberUnit.US.nanos);
  }
}
