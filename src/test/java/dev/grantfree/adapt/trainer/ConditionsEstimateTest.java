package dev.grantfree.adapt.trainer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grantfree.adapt.Fixtures;
import dev.grantfree.core.Matrix;
import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.testing.TestCell;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConditionsEstimateTest {
  private static final ReceiverBelief BELIEF = TestCell.belief(Fixtures.small());
  private static final Conditions BELIEVED = new Conditions(0.05, 1, 0.01);

  @ParameterizedTest
  @CsvSource({
    "gaussian, 1, 2, 1, 10",
    "gaussian, 1, 1, 30, 1",
    "gaussian, 1, 1, 1, 300",
    "gaussian, 1, 1, 0.05, 0.01",
    "rayleigh, 4, 2, 1, 10",
    "path-loss, 4, 2, 0.3, 10"
  })
  void itFindsWhatHasChanged(
      String channel, int antennas, double activity, double power, double noise) {
    Scenario scenario = Fixtures.small("cell.channel=" + channel, "cell.antennas=" + antennas);
    ReceiverBelief belief = TestCell.belief(scenario);
    Conditions before = scenario.conditions();
    Conditions truth =
        new Conditions(
            activity * before.activity(),
            power * before.signalPower(),
            noise * before.noiseVariance());

    Conditions found =
        ConditionsEstimate.of(
                belief.with(before), Fixtures.observations(belief, truth, 32), Progress.NONE)
            .orElseThrow()
            .conditions();

    assertThat(found.activity()).isCloseTo(truth.activity(), withinPercentage(20));
    assertThat(found.signalPower()).isCloseTo(truth.signalPower(), withinPercentage(20));
    assertThat(found.noiseVariance()).isCloseTo(truth.noiseVariance(), withinPercentage(20));
  }

  @Test
  void whereNothingCanBeRecoveredItFindsTheLoadAndKeepsTheNoise() {
    Conditions revised = revised(BELIEF, seen(BELIEVED.withActivity(0.7)));
    assertThat(revised.activity()).isCloseTo(0.7, withinPercentage(15));
    assertThat(revised.withActivity(0.05)).isEqualTo(BELIEVED);
  }

  @Test
  void moreSendersThanPilotSymbolsAreNotTakenForNoise() {
    ReceiverBelief belief =
        TestCell.belief(
            Fixtures.small(
                "cell.channel=rayleigh",
                "cell.antennas=32",
                "cell.devices=100",
                "cell.pilot-length=16"));
    Conditions revised =
        revised(belief, Fixtures.observations(belief, BELIEVED.withActivity(0.8), 8));
    assertThat(revised.activity()).isCloseTo(0.8, withinPercentage(20));
    assertThat(revised.noiseVariance()).isEqualTo(BELIEVED.noiseVariance());
  }

  @Test
  void aSteadyCellIsBelievedUnchanged() {
    assertThat(revised(BELIEF, seen(BELIEVED))).isEqualTo(BELIEVED);
  }

  @Test
  void aPassingStormIsNotAChange() {
    List<Matrix> seen = new ArrayList<>(seen(BELIEVED));
    seen.addAll(seen(BELIEVED.withActivity(0.6)).subList(0, 5));
    assertThat(revised(BELIEF, seen)).isEqualTo(BELIEVED);
  }

  @Test
  void silenceIsNotTakenForFaintSenders() {
    assertThat(
            ConditionsEstimate.of(
                BELIEF.with(BELIEVED), seen(BELIEVED.withActivity(0)), Progress.NONE))
        .isEmpty();
    assertThat(
            ConditionsEstimate.of(
                BELIEF.with(BELIEVED), seen(new Conditions(0, 1, 0)), Progress.NONE))
        .isEmpty();
  }

  private static List<Matrix> seen(Conditions truth) {
    return Fixtures.observations(BELIEF, truth, 32);
  }

  private static Conditions revised(ReceiverBelief belief, List<Matrix> seen) {
    return Drift.revise(
        BELIEVED,
        ConditionsEstimate.of(belief.with(BELIEVED), seen, Progress.NONE).orElseThrow(),
        belief.dimensions());
  }
}
