package dev.grantfree.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grantfree.adapt.Fixtures;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.core.SparseRows;
import dev.grantfree.link.TrueUplink;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.testing.PlainMatrix;
import dev.grantfree.testing.Slots;
import dev.grantfree.testing.TestCell;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.apache.commons.math3.distribution.ExponentialDistribution;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChannelModelTest {
  /**
   * A channel whose phase turns by a quarter of a radian from symbol to symbol, and is known in
   * each slot.
   */
  private record Turning() implements ChannelModel {
    @Override
    public boolean complex() {
      return true;
    }

    @Override
    public boolean variesOverPilot() {
      return true;
    }

    @Override
    public void draw(int device, long slot, Rng rng, Matrix coefficients) {
      for (int i = 0; i < coefficients.rows() * coefficients.columns(); i++) {
        int symbol = i % coefficients.rows();
        int antenna = i / coefficients.rows();
        Complex entry = at(device, slot, symbol, antenna);
        coefficients.set(symbol, antenna, entry.getReal(), entry.getImaginary());
      }
    }

    static Complex at(int device, long slot, int symbol, int antenna) {
      return ComplexUtils.polar2Complex(1, 0.25 * symbol + device + 2 * slot + 3 * antenna);
    }
  }

  @Test
  void aChannelThatIsAddedToTheListServesRunsUnderAnImpairment() {
    List<SlotRecord> slots;
    List<SlotRecord> impaired;
    try (var added = ChannelType.ALL.add(OnOffFading.TYPE)) {
      Scenario scenario =
          Fixtures.small(
              "cell.channel=on-off", "receiver.algorithm=omp", "slots=20", "traffic.retries=0");
      slots = Fixtures.run(scenario);
      impaired = Fixtures.run(scenario.with("cell.impairments.frequency-offset", 0.001));
    }

    assertThat(slots).hasSize(20);
    for (int i = 0; i < 20; i++) {
      // Each sender that is not blocked has the same power, which no Rayleigh fading gives.
      double unblocked = slots.get(i).score().signalEnergy() * OnOffFading.UNBLOCKED;
      assertThat(unblocked).isCloseTo(Math.rint(unblocked), within(1e-3));
      assertThat(impaired.get(i).score().signalEnergy())
          .isEqualTo(slots.get(i).score().signalEnergy());
    }
    assertThat(error(impaired)).isGreaterThan(10 * error(slots));
  }

  /** In a crowded cell, a silent device's score depends on how the others fade. */
  @Test
  void aReceiverThatBelievesTheChannelIsCalibratedToTheRateAsked() {
    try (var added = ChannelType.ALL.add(OnOffFading.TYPE)) {
      Scenario scenario =
          Fixtures.small(
              "cell.channel=on-off",
              "cell.pilot-length=32",
              "traffic.activity=0.08",
              "receiver.algorithm=omp",
              "receiver.false-alarm=0.01");
      ReceiverBelief belief = TestCell.belief(scenario);
      ReceiverBelief rayleigh =
          ReceiverBelief.plain(belief.operators(), 1, belief.conditions(), belief.seed());

      double believed =
          Slots.scored(scenario, belief, 1000).value(Measures.FALSE_ALARM).orElseThrow();
      double mistaken =
          Slots.scored(scenario, rayleigh, 1000).value(Measures.FALSE_ALARM).orElseThrow();

      assertThat(believed).isCloseTo(0.01, withinPercentage(15));
      assertThat(mistaken).isNotCloseTo(0.01, withinPercentage(40));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.02})
  void aChannelThatVariesIsAppliedSymbolBySymbolAndThenTheOffset(double offset) {
    Scenario scenario =
        Fixtures.small(
            "cell.channel=rayleigh",
            "cell.antennas=2",
            "cell.pilot-length=9",
            "cell.impairments.frequency-offset=" + offset);
    TrueUplink flat = TestCell.uplink(scenario);
    TrueUplink uplink =
        new TrueUplink(
            flat.pilots(),
            flat.dimensions(),
            flat.gains(),
            flat.propagation().with(new Turning()),
            0);
    Complex[][] pilots = PlainMatrix.of(uplink.pilots().toMatrix()).entries();
    int[] senders = {4, 9};

    Transmission slot = SlotGenerator.transmit(uplink, senders, new Conditions(0.1, 4, 0), 7, 1);

    PlainMatrix expected =
        PlainMatrix.of(
            9,
            2,
            (i, antenna) ->
                IntStream.of(senders)
                    .mapToObj(
                        device ->
                            pilots[i][device]
                                .multiply(2)
                                .multiply(Turning.at(device, 7, i, antenna))
                                .multiply(
                                    ComplexUtils.polar2Complex(
                                        1,
                                        (i - 4)
                                            * uplink
                                                .propagation()
                                                .impairments()
                                                .phaseStep(device))))
                    .reduce(Complex.ZERO, Complex::add));
    assertThat(expected.relativeError(slot.observation())).isLessThan(1e-6);
    Complex mean =
        IntStream.range(0, 9)
            .mapToObj(i -> Turning.at(9, 7, i, 1).multiply(2.0 / 9))
            .reduce(Complex.ZERO, Complex::add);
    float[] x = slot.signal().values();
    assertThat(new Complex(x[6], x[7]).subtract(mean).abs()).isLessThan(1e-6);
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

  private static double error(List<SlotRecord> slots) {
    return slots.stream().mapToDouble(slot -> slot.score().errorEnergy()).sum();
  }
}
