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
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OtherRadiosTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "{channel=cell-free, access-points=20, antennas=3, devices=400, pilot-length=20, area-side-m=2000, path-loss {loss-at-1km-db=140.6, shadowing-db=4}}",
        "{channel=rayleigh, devices=200, pilot-length=104, antennas=4, max-delay=3, noise-variance=1}",
        "{channel=rayleigh, devices=400, pilot-length=128, pilots=dft, noise-variance=0.1}",
        "{channel=rayleigh, devices=400, pilot-length=127, pilots=zadoff-chu, noise-variance=0.1}"
      })
  void theTrainerKeepsATrueBeliefAndMendsAFalseOne(String cell) {
    Scenario scenario = Fixtures.small("cell=" + cell, "traffic.activity=0.06");
    ReceiverBelief belief = TestCell.belief(scenario);
    Conditions believed = scenario.conditions();
    Conditions changed = believed.with(0.12, 1, 6 * believed.noiseVariance());

    Conditions kept = revised(belief, believed, believed);
    Conditions mended = revised(belief, believed, changed);

    assertThat(kept).isEqualTo(believed);
    assertThat(mended.activity()).isCloseTo(0.12, withinPercentage(20));
    assertThat(mended.noiseVariance() / changed.noiseVariance()).isBetween(0.67, 1.5);
  }

  private static Conditions revised(ReceiverBelief belief, Conditions believed, Conditions truth) {
    List<Matrix> seen = Fixtures.observations(belief, truth, 32);
    ConditionsEstimate estimate =
        ConditionsEstimate.of(belief.with(believed), seen, Progress.NONE).orElseThrow();
    return Drift.revise(believed, estimate, belief.dimensions());
  }
}
