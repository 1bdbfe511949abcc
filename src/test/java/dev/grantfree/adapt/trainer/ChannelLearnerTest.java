package dev.grantfree.adapt.trainer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grantfree.adapt.Fixtures;
import dev.grantfree.measure.IndependentSlots;
import dev.grantfree.measure.Measures;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.testing.TestCell;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChannelLearnerTest {
  private static final String CELL =
      """
      cell { devices = 120, pilot-length = 24, antennas = 8, channel = rayleigh, snr-db = 0 }
      receiver { false-alarm = 0.01, assume.channel = ideal, period = 1, layers = 6, threshold = posterior }
      clock = virtual, slot = 10ms, slots = 800, trainer.every = 1s, dashboard.enabled = off
      """;
  private static final String OFFSETS = "cell.impairments.frequency-offset = 0.02";
  private static final String MULTIPATH =
      "cell { subcarriers = 24, multipath { profile = exponential, delay-spread = 1us } }";

  @Test
  void theSpreadOfOffsetsAndThatOfDelaysAreFound() {
    assertThat(examined(OFFSETS).propagation().impairments().frequencyOffset())
        .isCloseTo(0.02, withinPercentage(20));
    assertThat(ChannelLearner.delaySpreadOf(examined(MULTIPATH).propagation()))
        .isCloseTo(1e-6, withinPercentage(25));
  }

  @ParameterizedTest
  @ValueSource(ints = {-5, 10, 50})
  void noiseThatWasNotToldIsNotTakenForASpread(int snrDb) {
    double noise = Math.pow(10, -snrDb / 10.0);

    ChannelLearner.Finding found =
        examined(
            "cell { subcarriers = 6, snr-db = "
                + snrDb
                + " }, receiver.assume.noise-variance = "
                + noise / 3);

    assertThat(found.propagation().isIdeal()).isTrue();
    assertThat(found.conditions().orElseThrow().conditions().noiseVariance())
        .isCloseTo(noise, withinPercentage(25));
  }

  @ParameterizedTest
  @ValueSource(strings = {OFFSETS, MULTIPATH})
  void aRunClosesMostOfTheGapToAKnownChannel(String channel) {
    Scenario learning = Scenario.parse(CELL + channel);
    Scenario untrained = learning.with("trainer.enabled", "off");
    Errors flat = Errors.of(untrained);
    Errors known = Errors.of(untrained.with("receiver.assume.channel", "known"));

    Errors learned = Errors.of(learning);

    assertThat(flat.falseAlarm).isGreaterThan(0.03);
    assertThat(learned.falseAlarm).isBetween(0.005, 0.02);
    assertThat(learned.missed).isLessThan(known.missed + (flat.missed - known.missed) / 4);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cell { snr-db = 10, impairments.adc-bits = 2 }",
        "cell { channel = path-loss, neighbours = 6, path-loss.transmit-power-dbm = 33 }"
      })
  void aRunFindsTheThresholdUnderDistortionOrInterference(String disturbance) {
    assertThat(Errors.of(Scenario.parse(CELL + disturbance)).falseAlarm).isBetween(0.005, 0.02);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", OFFSETS, MULTIPATH, "cell.impairments.adc-bits = 2"})
  void aBeliefThatIsRightIsKept(String channel) {
    Scenario scenario = Scenario.parse(CELL + channel).with("receiver.assume.channel", "known");
    ReceiverBelief belief = TestCell.belief(scenario);

    ChannelLearner.Finding found = examined("receiver.assume.channel = known\n" + channel);

    assertThat(found.propagation()).hasToString(belief.propagation().toString());
    assertThat(
            Drift.revise(
                belief.conditions(), found.conditions().orElseThrow(), belief.dimensions()))
        .isEqualTo(belief.conditions());
  }

  private static ChannelLearner.Finding examined(String settings) {
    Scenario scenario = Scenario.parse(CELL + settings);
    ReceiverBelief belief = TestCell.belief(scenario);
    return new ChannelLearner(belief, scenario.receiver().assume().channel())
        .examine(
            belief,
            Fixtures.observations(scenario.trueUplink(belief.pilots()), scenario.conditions(), 32),
            Progress.NONE);
  }

  /** After five rounds of the trainer. */
  private record Errors(double missed, double falseAlarm) {
    static Errors of(Scenario scenario) {
      IndependentSlots scores = new IndependentSlots();
      Fixtures.run(scenario).stream()
          .filter(slot -> slot.slot() >= 520)
          .forEach(slot -> scores.add(slot.score()));
      return new Errors(
          scores.value(Measures.MISSED_DETECTION).orElseThrow(),
          scores.value(Measures.FALSE_ALARM).orElseThrow());
    }
  }
}
