package dev.grantfree.cell.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.adapt.Fixtures;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.Sums;
import dev.grantfree.measure.Totals;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Random access whose preambles and payloads pass through the radio. */
class PreambleCellTest {
  private static final String POOL =
      """
      clock = virtual, slots = 600, dashboard.enabled = off, trainer.enabled = off
      cell { devices = 400, pilot-length = 23, antennas = 4, channel = rayleigh, pilots = zadoff-chu, snr-db = 15 }
      access { scheme = two-step, detection = signal, period = 1ms, preambles = 20, grants = 20, tries = 1 }
      traffic.senders = 6, receiver { algorithm = omp, budget = 2ms }
      """;
  private static final double COLLIDES = 1 - Math.pow(1 - 1 / 20.0, 5);

  @ParameterizedTest
  @ValueSource(strings = {"two-step", "four-step"})
  void withoutPayloadsAStrongCellLosesJustItsCollisions(String scheme) {
    assertThat(lost(POOL + "access.scheme = " + scheme)).isCloseTo(COLLIDES, within(0.025));
  }

  @ParameterizedTest
  @ValueSource(strings = {"two-step", "four-step"})
  void aPayloadIsCapturedAtALowRateAndNotAtAHighOne(String scheme) {
    String cell = POOL + "cell { antennas = 16 }, data.symbols = 100, access.scheme = " + scheme;
    // One sender of each preamble in use gets through.
    double allButOne = 1 - 20 * (1 - Math.pow(1 - 1 / 20.0, 6)) / 6;

    assertThat(lost(cell + ", data.payload-bits = 20")).isCloseTo(allButOne, within(0.02));
    assertThat(lost(cell + ", data.payload-bits = 250")).isCloseTo(COLLIDES, within(0.03));
  }

  @Test
  void aWeakSignalAndAReceiverThatIsTooSlowAnswerNobody() {
    assertThat(lost(POOL + "slots = 100, cell.snr-db = -30")).isGreaterThan(0.98);
    assertThat(
            lost(
                POOL
                    + "slots = 100, receiver { budget = 50ms, cost { overhead = 8ms, workers = 20 } }"))
        .isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cell { channel = path-loss, neighbours = 6, impairments.frequency-offset = 0.002 }, receiver.algorithm = amp",
        "cell { channel = cell-free, access-points = 2, antennas = 2, max-delay = 1, pilots = qpsk }, receiver.algorithm = amp",
        "cell { subcarriers = 12, multipath.profile = tdl-a, doppler-hz = 5 }, access.scheme = four-step, receiver.algorithm = genie"
      })
  void otherRadiosRepeatOnAnyNumberOfThreadsUnderBarring(String radio) {
    Scenario scenario =
        Scenario.parse(
            POOL
                + "slots = 120, traffic.senders = 1, data { symbols = 100, payload-bits = 30 }, access { period = 2ms, tries = 4, barring = auto }, receiver.layers = 4\n"
                + radio);
    Totals one = Run.of(scenario.with("threads", 1)).execute().total();

    assertThat(
            Run.of(scenario.with("threads", 3))
                .execute()
                .total()
                .sums()
                .of(Measures.AGE_MS)
                .numerator())
        .isEqualTo(one.sums().of(Measures.AGE_MS).numerator());
    assertThat(one.packets().delivered())
        .isGreaterThan(90)
        .isEqualTo(one.packets().generated() - one.packets().abandoned() - one.packets().pending());
  }

  /** TS 38.104 asks for 99% at these SNRs, with 0.1% false alarms an opportunity. */
  @ParameterizedTest
  @CsvSource({"2, -14.5", "4, -16.7", "8, -18.9"})
  void thePreamblesMeetTheTestOf5g(int antennas, double snrDb) {
    Sums sums =
        Run.of(
                Fixtures.shipped(
                    "5g-preambles",
                    "slots=200",
                    "cell.antennas=" + antennas,
                    "cell.snr-db=" + snrDb))
            .execute()
            .total()
            .sums();

    assertThat(sums.valueOrNaN(Measures.UNANSWERED)).isLessThan(0.01);
    assertThat(sums.of(Measures.FALSE_ALARM).numerator()).isLessThan(3);
  }

  private static double lost(String settings) {
    return Run.of(Scenario.parse(settings))
        .execute()
        .total()
        .sums()
        .valueOrNaN(Measures.UNANSWERED);
  }
}
