package dev.grantfree.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.adapt.Fixtures;
import dev.grantfree.measure.IndependentSlots;
import dev.grantfree.measure.Measures;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.UnusedKnowledge;
import dev.grantfree.testing.Slots;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Receivers that are told how a channel varies, or what else disturbs it. */
class VaryingChannelTest {
  private static final String CELL =
      """
      cell { devices = 100, pilot-length = 24, antennas = 8, channel = rayleigh, snr-db = 3 }
      receiver { false-alarm = 0.01, assume.channel = known, layers = 8 }
      """;
  private static final String OFFSETS = "cell.impairments.frequency-offset = 0.025";
  private static final String MULTIPATH =
      "cell { subcarriers = 24, multipath { profile = tdl-c, delay-spread = 2us } }";
  private static final String DOPPLER = "slot = 10ms, cell.doppler-hz = 300";

  static Stream<Arguments> detectorsAndChannels() {
    return Stream.of("du-psista", "amp", "covariance")
        .flatMap(
            name ->
                Stream.of(OFFSETS, MULTIPATH, DOPPLER).map(channel -> Arguments.of(name, channel)));
  }

  @ParameterizedTest
  @MethodSource("detectorsAndChannels")
  void modesCutTheMissesAndKeepTheFalseAlarmsAsked(String algorithm, String channel) {
    Scenario told = Scenario.parse(CELL + channel).with("receiver.algorithm", algorithm);

    IndependentSlots scores = Slots.scored(told, 150);

    assertThat(scores.value(Measures.MISSED_DETECTION).orElseThrow())
        .isLessThan(
            0.5 * Slots.measure(told.with("receiver.rank", 1), 150, Measures.MISSED_DETECTION));
    assertThat(scores.value(Measures.FALSE_ALARM).orElseThrow()).isBetween(0.005, 0.02);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cell.impairments.adc-bits = 2",
        "cell { channel = path-loss, neighbours = 6, path-loss.transmit-power-dbm = 33 }"
      })
  void distortionAndInterferenceRaiseFalseAlarmsOnlyWhereTheyAreNotKnown(String disturbance) {
    Scenario told = Scenario.parse(CELL + disturbance);

    assertThat(Slots.measure(told, 150, Measures.FALSE_ALARM)).isBetween(0.005, 0.02);
    assertThat(
            Slots.measure(told.with("receiver.assume.channel", "ideal"), 150, Measures.FALSE_ALARM))
        .isGreaterThan(0.03);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cell.impairments.frequency-offset = 0.01, data { symbols = 24, payload-bits = 90 }",
        "slot = 10ms, cell.doppler-hz = 140, data { symbols = 24, payload-bits = 60 }",
        "cell.impairments.frequency-offset = 0.01, data { symbols = 24, payload-bits = 48, decoding = uncoded }",
        MULTIPATH + ", data { symbols = 96, payload-bits = 200 }"
      })
  void theDataPhaseFollowsThePhaseAndTheSubcarriers(String channel) {
    Scenario told =
        Scenario.parse(CELL + "cell.snr-db = 25, traffic.senders = 2\n" + channel)
            .with("receiver.algorithm", "oracle");

    assertThat(Slots.measure(told, 150, Measures.PACKET_ERROR)).isLessThan(0.05);
    assertThat(
            Slots.measure(
                told.with("receiver.assume.channel", "ideal"), 150, Measures.PACKET_ERROR))
        .isGreaterThan(0.25);
  }

  @Test
  void aFlatChannelHasTheConfigurationsOfAnIdealCell() {
    Scenario ideal = Scenario.parse(CELL);
    Scenario lasting = ideal.with("cell.doppler-hz", 0).with("cell.subcarriers", 12);

    assertThat(lasting.receiverBuilder().candidates(lasting.outline()))
        .isEqualTo(ideal.receiverBuilder().candidates(ideal.outline()));
  }

  @Test
  void theControllerTakesALowerRankForATighterBudget() {
    Scenario run =
        Scenario.parse(
            CELL
                + MULTIPATH
                + "\nclock = virtual, slots = 20, dashboard.enabled = off, trainer.enabled = off, receiver { algorithm = amp, cost.multiply-adds-per-second = 2e9 }");
    ToDoubleFunction<String> rank =
        budget ->
            Fixtures.run(run.with("slot", budget).with("receiver.budget", budget)).stream()
                .filter(slot -> slot.result().choice() != null)
                .mapToDouble(slot -> slot.result().choice().number("rank"))
                .average()
                .orElseThrow();

    assertThat(rank.applyAsDouble("1ms")).isLessThan(rank.applyAsDouble("100ms") - 0.5);
  }

  @Test
  void shapedFftPilotsGiveTheScoresOfStoredOnes() {
    Scenario fft =
        Scenario.parse(
            CELL
                + MULTIPATH
                + "\ncell { pilots = dft, max-delay = 1 }, receiver { algorithm = amp, kernel = fft }");

    assertThat(Slots.measure(fft, 30, Measures.NMSE_DB))
        .isCloseTo(
            Slots.measure(fft.with("receiver.kernel", "direct"), 30, Measures.NMSE_DB),
            within(0.05));
  }

  @Test
  void aDetectorThatCannotUseModesSaysSo() {
    Scenario varying = Scenario.parse(CELL + MULTIPATH);

    assertThat(UnusedKnowledge.warnings(varying)).isEmpty();
    assertThat(UnusedKnowledge.warnings(varying.with("receiver.algorithm", "omp")))
        .singleElement()
        .asString()
        .startsWith("omp takes a channel to be the same over the whole pilot");
  }
}
