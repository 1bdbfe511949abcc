package dev.grantfree.view.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.measure.Distribution;
import dev.grantfree.measure.Sums;
import dev.grantfree.view.html.Units;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HealthTest {
  @ParameterizedTest
  @CsvSource({
    "0.995, 0.02, 0.001, 500, GOOD, Keeping up",
    "1,     NaN,  0,     0,   GOOD, Keeping up",
    "0.95,  0.02, 0.001, 500, WARN, Losing some slots",
    "0,     NaN,  NaN,   0,   BAD,  Falling behind",
    "1,     0.1,  0.001, 500, WARN, Missing senders",
    "0.95,  0.4,  0.001, 500, BAD,  Missing senders",
    "1,     0.02, 0.004, 500, WARN, Too many false alarms",
    "1,     0.02, 0.004, 3,   GOOD, Keeping up",
    "NaN,   NaN,  NaN,   0,   NONE, No slots"
  })
  void theVerdictNamesTheWorstFigure(
      double onTime,
      double missed,
      double falseAlarm,
      long falseAlarms,
      Health.Tone tone,
      String title) {
    Sums sums =
        new Sums(
            Map.of(
                "on-time",
                sum(1, onTime),
                "missed-detection",
                sum(1, missed),
                "false-alarm",
                sum(falseAlarms / falseAlarm, falseAlarm)));
    Health.Finding finding = new Health(sums, 0.001, true).finding();

    assertThat(finding.tone()).isEqualTo(tone);
    assertThat(finding.title()).isEqualTo(title);
  }

  @Test
  void oneLostSlotInAMillionIsNotShownAsAllOnTime() {
    assertThat(Units.percent(0.999999)).isEqualTo("99.99%");
    assertThat(Units.percent(1)).isEqualTo("100%");
  }

  private static Sums.Sum sum(double trials, double rate) {
    return new Sums.Sum(rate * trials, Double.isNaN(rate) ? 0 : trials, Distribution.empty(), 0);
  }

  @ParameterizedTest
  @CsvSource({
    "0.35, 1, GOOD, Keeping up, 35% unanswered",
    "0.6, 0.2, WARN, Barring devices, 20% may send",
    "0.9, 0.2, BAD, Congested, 90% unanswered"
  })
  void randomAccessIsJudgedByItsResponsesAndItsBarring(
      double unanswered, double chance, Health.Tone tone, String title, String figure) {
    Health health =
        new Health(
            new Sums(
                Map.of(
                    "collisions",
                    sum(1, 0.1),
                    "unanswered",
                    sum(1, unanswered),
                    "send-chance",
                    sum(1, chance))),
            0.001,
            false);
    assertThat(List.of(health.finding().tone(), health.finding().title(), health.worstFigure()))
        .isEqualTo(List.of(tone, title, figure));
  }

  @Test
  void idleRandomAccessIsNotSaidToLackSlots() {
    assertThat(new Health(new Sums(Map.of()), 0.001, false).finding().reason())
        .isEqualTo("nobody sent.");
  }
}
