package dev.grantfree.io.log.time;

import java.time.LocalDate;
import java.time.Month;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A date, a time of day, or both, in nanoseconds since 1970. One without a zone counts as UTC. As
 * 01/02/2024 can be read in two ways, both are kept; they are equal for any other spelling.
 *
 * @param dayFirst {@link #INVALID} if the date does not exist when read that way, as is {@code
 *     monthFirst}
 * @param dotted whether the date is like 01.02.2024, which by custom has the day first
 */
public record WrittenTime(TimeShape shape, long dayFirst, long monthFirst, boolean dotted) {
  public static final long INVALID = Long.MIN_VALUE;
  public static final long DAY = 86_400_000_000_000L;

  private static final long SECOND = 1_000_000_000L;
  private static final long HOUR = 3600 * SECOND;
  private static final int MAX_LENGTH = 90;
  private static final Pattern CLOCK =
      pattern(
          "(?:(?<![\\d:+/])|(?<=/\\d{4}:))(\\d{1,4}):(\\d\\d?)(?::(\\d\\d?)(?:[.,:](\\d+))?)? ?(?:([ap])\\.?m\\.?)?");
  private static final Pattern OFFSET =
      pattern("(?:utc|gmt)? ?([+-])(\\d\\d?):?(\\d\\d)?(?: ?(?:\\[.*]|\\(.*\\)|[a-z]{3,4}))?");
  private static final Pattern COMPACT =
      pattern(
          "((?:19|20)\\d\\d)(\\d\\d)(\\d\\d)[t_ -]?(\\d\\d)(\\d\\d)(\\d\\d)(\\.\\d+)?(z|[+-]\\d{4})?");

  /** A date and a time of day without colons, as in file names. */
  private static final Pattern NO_COLONS =
      pattern(
          "(\\d{1,4}[-/._]\\d\\d?[-/._]\\d{1,4})[t_ -](\\d\\d)[-._h]?(\\d\\d)[-._m]?(\\d\\d)s?(?!\\d)");

  private static final Pattern YEAR_FIRST = pattern("(\\d{4})[-/._](\\d\\d?)[-/._](\\d\\d?)[t ]?");
  private static final Pattern YEAR_LAST =
      pattern("(\\d\\d?)([-/.]) ?(\\d\\d?)\\2 ?(\\d{4}|(?<!-)\\d\\d)");
  private static final Pattern DAY_THEN_NAME =
      pattern("(\\d\\d?)(?:st|nd|rd|th|\\.)?[-/ ]?([a-z]{3,9})\\.?,?[-/ ]?(\\d{4}|\\d\\d)");
  private static final Pattern NAME_THEN_DAY =
      pattern("([a-z]{3,9})\\.? +(\\d\\d?)(?:st|nd|rd|th)?,? +(\\d{4})");
  private static final Pattern ELAPSED_DAYS = pattern("(\\d{1,4}) days?");
  private static final Pattern AROUND_DATE =
      pattern("^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? +|(?:[ ,:_@-]|\\bat|(?<=\\d)t)+$");
  private static final Pattern TRAILING_YEAR = pattern("(.*) (\\d{4})");

  public static Optional<WrittenTime> parse(String field) {
    if (field.length() < 4 || field.length() > MAX_LENGTH) {
      return Optional.empty();
    }
    String text =
        field.startsWith("[") && field.endsWith("]")
            ? field.substring(1, field.length() - 1)
            : field;
    Matcher compact = COMPACT.matcher(text);
    if (compact.matches()) {
      text = compact.replaceFirst("$1-$2-$3 $4:$5:$6$7$8");
    }
    Matcher noColons = NO_COLONS.matcher(text);
    if (noColons.lookingAt()) {
      text = noColons.replaceFirst("$1 $2:$3:$4");
    }
    Matcher clock = CLOCK.matcher(text);
    if (!clock.find(Math.max(0, text.indexOf(':') - 5))) {
      return date(text).filter(date -> date.shape == TimeShape.DATE);
    }
    String before = text.substring(0, clock.start());
    String after = text.substring(clock.end());
    Matcher year = TRAILING_YEAR.matcher(" " + after);
    if (year.matches()) {
      before = before.strip() + " " + year.group(2);
      after = year.group(1);
    }
    return join(date(before), nanosOfDay(clock), zoneNanos(after.strip()));
  }

  private static Optional<WrittenTime> join(Optional<WrittenTime> date, long clock, long zone) {
    if (clock == INVALID || zone == INVALID) {
      return Optional.empty();
    }
    return date.filter(day -> day.shape == TimeShape.CLOCK || clock <= DAY)
        .map(
            day ->
                new WrittenTime(
                    day.shape == TimeShape.DATE ? TimeShape.DATE_AND_CLOCK : TimeShape.CLOCK,
                    day.dayFirst == INVALID ? INVALID : day.dayFirst + clock - zone,
                    day.monthFirst == INVALID ? INVALID : day.monthFirst + clock - zone,
                    day.dotted));
  }

  /**
   * What may stand before a time of day: a date, days elapsed or nothing. The last two are CLOCK.
   */
  private static Optional<WrittenTime> date(String padded) {
    // Most logs have ISO dates, which need none of the slow trimming.
    String text =
        YEAR_FIRST.matcher(padded).matches() ? padded : AROUND_DATE.matcher(padded).replaceAll("");
    if (text.isEmpty()) {
      return padded.isEmpty() ? certain(TimeShape.CLOCK, 0) : Optional.empty();
    }
    Matcher parts = YEAR_FIRST.matcher(text);
    if (parts.matches()) {
      return certain(
          TimeShape.DATE, midnight(number(parts, 1), number(parts, 2), number(parts, 3)));
    }
    if (parts.usePattern(YEAR_LAST).matches()) {
      long dayFirst = midnight(year(parts, 4), number(parts, 3), number(parts, 1));
      long monthFirst = midnight(year(parts, 4), number(parts, 1), number(parts, 3));
      return dayFirst == INVALID && monthFirst == INVALID
          ? Optional.empty()
          : Optional.of(
              new WrittenTime(TimeShape.DATE, dayFirst, monthFirst, parts.group(2).equals(".")));
    }
    if (parts.usePattern(DAY_THEN_NAME).matches()) {
      return certain(
          TimeShape.DATE, midnight(year(parts, 3), month(parts.group(2)), number(parts, 1)));
    }
    if (parts.usePattern(NAME_THEN_DAY).matches()) {
      return certain(
          TimeShape.DATE, midnight(number(parts, 3), month(parts.group(1)), number(parts, 2)));
    }
    return parts.usePattern(ELAPSED_DAYS).matches()
        ? certain(TimeShape.CLOCK, number(parts, 1) * DAY)
        : Optional.empty();
  }

  private static Optional<WrittenTime> certain(TimeShape shape, long nanos) {
    return nanos == INVALID
        ? Optional.empty()
        : Optional.of(new WrittenTime(shape, nanos, nanos, false));
  }

  private static long midnight(int year, int month, int day) {
    boolean exists =
        year >= 1970
            && year < 2200
            && month >= 1
            && month <= 12
            && YearMonth.of(year, month).isValidDay(day);
    return exists ? LocalDate.of(year, month, day).toEpochDay() * DAY : INVALID;
  }

  private static long nanosOfDay(Matcher clock) {
    int hour = number(clock, 1);
    boolean twelveHours = clock.group(5) != null;
    if (number(clock, 2) > 59 || number(clock, 3) > 60 || (twelveHours && hour > 12)) {
      return INVALID;
    }
    if (twelveHours) {
      hour = hour % 12 + (clock.group(5).equalsIgnoreCase("p") ? 12 : 0);
    }
    String fraction = Objects.requireNonNullElse(clock.group(4), "") + "000000000";
    return (hour * 3600L + number(clock, 2) * 60L + number(clock, 3)) * SECOND
        + Long.parseLong(fraction, 0, 9, 10);
  }

  private static long zoneNanos(String text) {
    return switch (text.toUpperCase(Locale.ROOT)) {
      case "", "Z", "UTC", "GMT", "WET" -> 0;
      case "WEST", "BST", "CET" -> HOUR;
      case "CEST", "EET" -> 2 * HOUR;
      case "EEST" -> 3 * HOUR;
      case "IST" -> 5 * HOUR + HOUR / 2;
      case "JST", "KST" -> 9 * HOUR;
      case "AEST" -> 10 * HOUR;
      case "AEDT" -> 11 * HOUR;
      case "EDT" -> -4 * HOUR;
      case "EST", "CDT" -> -5 * HOUR;
      case "CST", "MDT" -> -6 * HOUR;
      case "MST", "PDT" -> -7 * HOUR;
      case "PST" -> -8 * HOUR;
      default -> offsetNanos(text);
    };
  }

  private static long offsetNanos(String text) {
    Matcher offset = OFFSET.matcher(text);
    if (!offset.matches() || number(offset, 2) > 14) {
      return INVALID;
    }
    long nanos = (number(offset, 2) * 60L + number(offset, 3)) * 60 * SECOND;
    return offset.group(1).equals("-") ? -nanos : nanos;
  }

  private static int month(String name) {
    String start = name.toUpperCase(Locale.ROOT);
    return Arrays.stream(Month.values())
        .filter(month -> month.name().startsWith(start))
        .mapToInt(Month::getValue)
        .findFirst()
        .orElse(0);
  }

  private static int year(Matcher parts, int group) {
    int year = number(parts, group);
    return parts.group(group).length() == 2 ? year + (year < 70 ? 2000 : 1900) : year;
  }

  private static int number(Matcher parts, int group) {
    return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
  }

  private static Pattern pattern(String regex) {
    return Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
  }
}
