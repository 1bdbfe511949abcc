package dev.grantfree.cell.station;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grantfree.core.Text;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.Totals;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Repetitions, combining and the age of information, against their closed forms. */
class TriesTest {
  /**
   * A lone sender, whose channel is known exactly. Its long code fails just where the SNR is below
   * its mean of 1.
   */
  private static final String LONE =
      """
      clock = virtual, slots = 12000, dashboard.enabled = off, trainer.enabled = off
      cell { devices = 1, pilot-length = 200, channel = rayleigh, snr-db = 0 }
      traffic { model = periodic, periodic.classes = [{ period = 6ms, share = 1 }], retries = 0, backoff = 1 }
      receiver { algorithm = oracle, budget = 1ms }
      data { symbols = 10000, payload-bits = 10000 }
      """;

  /** Summed SNRs follow Erlang's distribution, as those of as many antennas do. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "data.combining = chase | 0.632",
        "data.combining = chase, access.repetitions = 2 | 0.264",
        "cell.antennas = 2 | 0.264",
        "data.combining = chase, traffic.retries = 1 | 0.264",
        "data.combining = chase, access.repetitions = 4 | 0.019",
        "access.repetitions = 2 | 0.400",
        "access.repetitions = 4 | 0.160"
      })
  void lossesAreThoseOfRayleighFading(String settings, double lost) {
    assertThat(1 - totals(LONE + settings).sums().valueOrNaN(Measures.DELIVERED))
        .isCloseTo(lost, within(0.005 + 3 * Math.sqrt(lost * (1 - lost) / 2000)));
  }

  @Test
  void aFadeThatLastsLosesEveryRepetition() {
    String many = "cells = 300, slots = 12, cell.doppler-hz = 0, access.repetitions = 4";

    assertThat(1 - totals(LONE + many).sums().valueOrNaN(Measures.DELIVERED))
        .isCloseTo(0.632, within(0.08));
  }

  @ParameterizedTest
  @CsvSource({"1ms, 2", "2ms, 3", "9ms, 4"})
  void repetitionsStopWithTheAcknowledgementAndLoadTheCellUntilThen(String budget, int sent) {
    Totals totals =
        totals(
            LONE
                + "slots = 600, data.symbols = 0, access.repetitions = 4, receiver.budget = "
                + budget);

    assertThat(totals.sums().valueOrNaN(Measures.TRANSMISSIONS)).isEqualTo(sent);
    assertThat(totals.sums().of(Measures.MISSED_DETECTION).denominator())
        .isCloseTo(100 * sent, within(3.0));
    assertThat(totals.packets().delivered()).isEqualTo(100);
  }

  @ParameterizedTest
  @CsvSource({"0.1, 0.5", "0.5, 3.5"})
  void theMeanAgeIsThatOfRenewalTheory(double activity, double latencyMillis) {
    Totals totals =
        totals(
            Text.format(
                """
        clock = virtual, slots = 2000, dashboard.enabled = off, trainer.enabled = off, traffic.activity = %s
        cell { devices = 200, pilot-length = 2 }
        receiver { algorithm = oracle, cost { overhead = %sms, workers = 4, multiply-adds-per-second = 1e15 } }
        """,
                activity, latencyMillis));

    assertThat(totals.sums().valueOrNaN(Measures.AGE_MS))
        .isCloseTo(1 / activity - 0.5 + 1 + latencyMillis, withinPercentage(3));
  }

  private static Totals totals(String settings) {
    return Run.of(Scenario.parse(settings)).execute().total();
  }
}
