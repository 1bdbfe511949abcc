package dev.grantfree.io.log.time;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;

/** A user's own spelling of times, in the letters of {@link DateTimeFormatter}. */
public final class TimePattern {
  private static final ZonedDateTime EXAMPLE =
      ZonedDateTime.of(2024, 3, 14, 13, 10, 7, 0, ZoneOffset.UTC);

  private final DateTimeFormatter format;
  private final boolean dated;

  /** Throws {@link IllegalArgumentException} with the cause if the pattern gives no whole time. */
  public TimePattern(String pattern) {
    this.format =
        new DateTimeFormatterBuilder()
            .parseCaseInsensitive()
            .appendPattern(pattern)
            // Strict parsing, which refuses 30 February, needs an era beside yyyy.
            .parseDefaulting(ChronoField.ERA, 1)
            .toFormatter(Locale.US)
            .withResolverStyle(ResolverStyle.STRICT);
    TemporalAccessor fields;
    try {
      fields = format.parse(example());
    } catch (DateTimeException e) {
      throw new IllegalArgumentException("it cannot read the times that it writes", e);
    }
    this.dated = fields.query(TemporalQueries.localDate()) != null;
    if (fields.query(TemporalQueries.localTime()) == null) {
      throw new IllegalArgumentException("it has no whole time of day, such as HH:mm or hh:mm a");
    }
    if (!dated
        && Stream.of(ChronoField.MONTH_OF_YEAR, ChronoField.DAY_OF_MONTH, ChronoField.DAY_OF_YEAR)
            .anyMatch(fields::isSupported)) {
      throw new IllegalArgumentException(
          "its date needs a year, a month and a day: yyyy, MM and dd");
    }
  }

  public TimeShape shape() {
    return dated ? TimeShape.DATE_AND_CLOCK : TimeShape.CLOCK;
  }

  /** A time as the pattern writes it. */
  public String example() {
    return format.format(EXAMPLE);
  }

  /** As {@link WrittenTime} counts them, or {@link WrittenTime#INVALID}. */
  public long nanos(String text) {
    try {
      TemporalAccessor fields = format.parse(text);
      LocalDate date = dated ? LocalDate.from(fields) : LocalDate.EPOCH;
      if (date.getYear() < 1970 || date.getYear() >= 2200) {
        return WrittenTime.INVALID;
      }
      ZoneId zone =
          Objects.requireNonNullElse(
              fields.query(TemporalQueries.offset()),
              Objects.requireNonNullElse(fields.query(TemporalQueries.zoneId()), ZoneOffset.UTC));
      ZonedDateTime time = ZonedDateTime.of(date, LocalTime.from(fields), zone);
      return time.toEpochSecond() * 1_000_000_000 + time.getNano();
    } catch (DateTimeException e) {
      return WrittenTime.INVALID;
    }
  }
}
