package dev.grantfree.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.adapt.Fixtures;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.core.SparseRows;
import dev.grantfree.link.TrueUplink;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.testing.TestCell;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ExponentialDistribution;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChannelModelTest {
  /** All that a new channel needs: here, a line of sight with no fading but its phase. */
  private record LineOfSight() implements ChannelModel {
    static final ChannelType TYPE = ChannelType.withEqualGains("line-of-sight", new LineOfSight());

    @Override
    public boolean complex() {
      return true;
    }

    @Override
    public void draw(int device, long slot, Rng rng, Matrix coefficients) {
      double phase = 2 * Math.PI * rng.nextDouble();
      for (int antenna = 0; antenna < coefficients.columns(); antenna++) {
        coefficients.set(0, antenna, Math.cos(phase), Math.sin(phase));
      }
    }
  }

  @Test
  void aChannelThatIsAddedToTheListServesRuns() {
    List<SlotRecord> slots;
    try (var added = ChannelType.ALL.add(LineOfSight.TYPE)) {
      Scenario scenario =
          Fixtures.small("cell.channel=line-of-sight", "receiver.algorithm=omp", "slots=20");
      slots = Fixtures.run(scenario);
    }

    assertThat(slots)
        .hasSize(20)
        .allSatisfy(
            slot ->
                assertThat(slot.score().signalEnergy())
                    .isCloseTo(slot.senders().length, within(1e-4)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gaussian", "rayleigh", "path-loss"})
  void aDevicesFadingAndTheNoiseDoNotDependOnWhoElseSends(String name) {
    Scenario scenario = Fixtures.small("cell.channel=" + name, "cell.antennas=3");
    TrueUplink uplink = TestCell.uplink(scenario);

    Conditions conditions = scenario.conditions();

    float[] alone =
        SlotGenerator.transmit(uplink, new int[] {9}, conditions, 0, 5).signal().values();
    float[] second =
        SlotGenerator.transmit(uplink, new int[] {4, 9}, conditions, 0, 5).signal().values();
    float[] later =
        SlotGenerator.transmit(uplink, new int[] {9}, conditions, 0, 6).signal().values();

    assertThat(second).endsWith(alone);
    assertThat(second[0]).isNotEqualTo(alone[0]);
    assertThat(later).isNotEqualTo(alone);
    Conditions inaudible = new Conditions(0, 0, 1);
    assertThat(
            SlotGenerator.transmit(uplink, new int[] {4, 9}, inaudible, 0, 5).observation().data())
        .isEqualTo(
            SlotGenerator.transmit(uplink, new int[0], inaudible, 0, 5).observation().data());
  }

  @Test
  void rayleighPowerIsExponentialAboutTheDevicesOwnGain() {
    Scenario scenario =
        Fixtures.small("cell.channel=path-loss", "cell.devices=4000", "cell.pilot-length=2");
    TrueUplink uplink = TestCell.uplink(scenario);

    SparseRows signal = SlotGenerator.draw(uplink, new Conditions(1, 3, 0), 1).signal();

    double[] powers =
        IntStream.range(0, 4000)
            .mapToDouble(k -> signal.rowEnergy(k) / uplink.gains().overall()[k])
            .toArray();
    assertThat(
            new KolmogorovSmirnovTest()
                .kolmogorovSmirnovTest(new ExponentialDistribution(3), powers))
        .isGreaterThan(0.001);
  }
}
