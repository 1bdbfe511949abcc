package dev.grantfree.io.log;

import static dev.grantfree.io.log.Logs.millis;
import static dev.grantfree.io.log.Logs.notes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grantfree.io.log.time.WrittenTime;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LogTimesTest {
  private static final List<String> PATTERNS =
      List.of(
          "uuuu-MM-dd'T'HH:mm:ssXXX",
          "uuuu-MM-dd HH:mm:ss.SSS Z",
          "uuuu/M/d H:mm:ss O",
          "EEE, d MMM uuuu HH:mm:ss xx",
          "MMMM d, uuuu h:mm:ss a xxx",
          "dd/MMM/uuuu:HH:mm:ss Z",
          "uuuuMMdd'T'HHmmssZ",
          "EEE MMM d HH:mm:ss xx uuuu",
          "EEE MMM dd uuuu HH:mm:ss 'GMT'xx '(Local Time)'");

  @Property(tries = 500, seed = "1")
  void writtenTimesAgreeWithTheJdk(
      @ForAll @LongRange(max = 4_000_000_000L) long second,
      @ForAll @IntRange(min = -24, max = 28) int halfHours,
      @ForAll @IntRange(max = 8) int pattern) {
    Instant instant = Instant.ofEpochSecond(86_400 + second);
    String text =
        DateTimeFormatter.ofPattern(PATTERNS.get(pattern), Locale.US)
            .format(instant.atOffset(ZoneOffset.ofTotalSeconds(1800 * halfHours)));
    assertThat(WrittenTime.parse(text).map(WrittenTime::dayFirst))
        .as(text)
        .contains(instant.getEpochSecond() * 1_000_000_000);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1709287200 | 1709287290.5
      1709287200000 | 1709287290500
      1709287200000000 | 1709287290500000000
      1.7092872e9 | 1,709,287,290.5
      2024-03-01T10:00:00Z | 1709287290.5
      2024-03-31 01:59:00 CET | 2024-03-31 03:00:30.5 CEST
      0:00:00 | 0:01:30.500000
      23:59:00 | 1 day, 0:00:30.5
      23:59:00 | 00:00:30.5
      31.12.23 23:59 | 01.01.24 00:00:30,5
      01.02.2024 23:59 | 02.02.2024 00:00:30.5
      1/31/2024 11:59 PM | 2/1/2024 12:00:30.5 AM
      1/2/2024 10:00 | 1/2/2024 10:01:30.5
      """)
  void everySpellingGivesTheSameGap(String first, String second) {
    assertThat(millis(read(List.of(first, second)))).isEqualTo("[[0, 90500]]");
  }

  @Test
  void anyRowSettlesWhetherTheDayComesFirst() {
    List<String> times = new ArrayList<>(Collections.nCopies(1500, "1/2/2024 0:00"));
    times.add("1/3/2024 0:00");
    assertThatThrownBy(() -> read(times))
        .hasMessageContainingAll("line 2", "1/2/2024", "traffic.trace.date-order");
    assertThat(millis(read(times, "date-order=day-first")))
        .isEqualTo("[[0, " + 29 * 86_400_000L + "]]");
    times.add("1/13/2024 0:00");
    assertThat(millis(read(times))).isEqualTo("[[0, 86400000, 950400000]]");
    assertThat(notes(read(times))).contains("month-first", "line 1503");
    times.add("14/1/2024 0:00");
    assertThatThrownBy(() -> read(times)).hasMessageContainingAll("line 1504", "line 1503");
  }

  @Test
  void numbersWithNoClearUnitAreAskedAbout() {
    List<String> spreadsheetDays = List.of("45352.40625", "45352.5");
    assertThatThrownBy(() -> read(spreadsheetDays)).hasMessageContaining("traffic.trace.time-unit");
    assertThat(millis(read(spreadsheetDays, "time-unit=days"))).isEqualTo("[[0, 8100000]]");
    assertThatThrownBy(() -> read(List.of("1,250", "2,500")))
        .hasMessageContaining("decimals or thousands");
    assertThatThrownBy(() -> read(List.of("1.70929E+12", "1.7093E+12")))
        .hasMessageContaining("rounded by a spreadsheet");
  }

  @Test
  void aClockThatWasNeverSetDoesNotStretchTheLog() {
    UplinkLog log = read(List.of("0", "1709287200", "1709287201", "1709287202"));
    assertThat(millis(log)).isEqualTo("[[0, 1000, 2000]]");
    assertThat(notes(log)).contains("line 2, \"0\"");
  }

  private static UplinkLog read(List<String> times, String... settings) {
    return Logs.read(
        times.stream()
            .map(time -> time + "\ta")
            .collect(Collectors.joining("\n", "time\tdevice\n", "")),
        settings);
  }
}
