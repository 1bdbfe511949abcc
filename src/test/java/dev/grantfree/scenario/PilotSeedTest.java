package dev.grantfree.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.link.TrueUplink;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.testing.TestCell;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PilotSeedTest {
  private static final Scenario CELL =
      Scenario.of(
          "cell={devices=20, pilot-length=8, channel=path-loss, impairments.frequency-offset=0.01}");

  @Test
  void itGivesEverySeedTheCellOfThatSeedAndSlotsOfItsOwn() {
    Scenario fixed = Scenario.parse(CELL.with("cell.pilot-seed", 7).render());
    Scenario other = fixed.with("seed", 2);

    assertThat(drawn(fixed)).isEqualTo(drawn(other)).isEqualTo(drawn(CELL.with("seed", 7)));
    assertThat(drawn(CELL)).doesNotContainAnyElementsOf(drawn(fixed));
    assertThat(other.testSlot(TestCell.uplink(other), 0).observation().data())
        .isNotEqualTo(fixed.testSlot(TestCell.uplink(fixed), 0).observation().data());
  }

  @ParameterizedTest
  @CsvSource({
    "cell.pilots=dft, true",
    "cell.pilots=zadoff-chu, false",
    "'cell={pilots=zadoff-chu, channel=path-loss}', true",
    "'cell={pilots=zadoff-chu, impairments.rician-k-db=3}', true"
  })
  void aCellWithNothingRandomHasNothingToFix(String setting, boolean depends) {
    Scenario cell = Scenario.of("cell={devices=20, pilot-length=7, channel=rayleigh}", setting);

    assertThat(cell.cell().dependsOnSeed()).isEqualTo(depends);
  }

  /** A pilot symbol and a gain, as they are and as the receiver is told, and a frequency offset. */
  private static List<Double> drawn(Scenario scenario) {
    TrueUplink truth = TestCell.uplink(scenario);
    ReceiverBelief belief = scenario.belief(scenario.newOperators());
    return DoubleStream.of(
            truth.pilots().toMatrix().real(0, 3),
            truth.gains().overall()[3],
            belief.pilots().toMatrix().real(0, 3),
            belief.gain(3),
            truth.propagation().impairments().phaseStep(3))
        .boxed()
        .toList();
  }
}
