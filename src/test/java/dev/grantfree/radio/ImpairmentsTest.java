package dev.grantfree.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grantfree.adapt.Fixtures;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.link.TrueUplink;
import dev.grantfree.measure.Measures;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.testing.PlainMatrix;
import dev.grantfree.testing.Slots;
import dev.grantfree.testing.TestCell;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ImpairmentsTest {
  private static final Scenario CELL =
      Fixtures.small(
          "cell={channel=rayleigh, devices=40, pilot-length=33, antennas=4, noise-variance=0}");
  private static final int SLOTS = 6000;

  @Test
  void ricianPowerHasTheMeanAndTheSpreadOfItsFactor() {
    double[] powers =
        Arrays.stream(products(CELL.with("cell.impairments.rician-k-db", 10 * Math.log10(4)), 2, 2))
            .mapToDouble(Complex::getReal)
            .toArray();

    assertThat(StatUtils.mean(powers)).isCloseTo(1, within(0.03));
    // (2K + 1) / (K + 1)².
    assertThat(StatUtils.variance(powers)).isCloseTo(9 / 25.0, within(0.03));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 3})
  void correlationFallsByItsFactorFromAntennaToAntenna(int apart) {
    Complex sum =
        Stream.of(products(CELL.with("cell.impairments.antenna-correlation", 0.8), 3, 3 - apart))
            .reduce(Complex.ZERO, Complex::add);

    assertThat(sum.abs() / SLOTS).isCloseTo(Math.pow(0.8, apart), within(0.04));
  }

  @Test
  void aPilotTurnsAtItsDevicesOwnRateWhichIsUniformWithinTheOffset() {
    Scenario cell = CELL.with("cell.impairments.frequency-offset", 0.02);
    TrueUplink uplink = TestCell.uplink(cell);
    Impairments impairments = cell.cell().impairments();
    Transmission slot = SlotGenerator.transmit(uplink, new int[] {7}, cell.conditions(), 0, 1);
    PlainMatrix pilots = PlainMatrix.of(uplink.pilots().toMatrix());
    PlainMatrix turned =
        PlainMatrix.of(
            33,
            1,
            (i, j) ->
                pilots.entries()[i][7].multiply(
                    new Complex(0, impairments.phaseStep(7) * (i - 16)).exp()));
    float[] x = slot.signal().values();

    assertThat(
            turned
                .times(PlainMatrix.of(1, 4, (i, j) -> new Complex(x[2 * j], x[2 * j + 1])))
                .relativeError(slot.observation()))
        .isLessThan(1e-5);
    assertThat(
            new KolmogorovSmirnovTest()
                .kolmogorovSmirnovTest(
                    new UniformRealDistribution(-0.02, 0.02),
                    IntStream.range(0, 2000)
                        .mapToDouble(device -> impairments.phaseStep(device) / (2 * Math.PI))
                        .toArray()))
        .isGreaterThan(0.001);
  }

  /** The distortions are those of Max's optimal uniform quantiser (1960). */
  @ParameterizedTest
  @CsvSource({"1, 0.3634", "2, 0.1188", "4, 0.01154"})
  void aConverterHasItsLevelsAndTheLeastDistortion(int bits, double distortion) {
    Matrix ideal = Matrix.gaussian(50_000, 1, true, 7, Rng.of(1, "test"));
    Matrix coarse = ideal.copy();

    Adc.of(bits).convert(coarse);

    assertThat(IntStream.range(0, 100_000).mapToDouble(i -> coarse.data()[i]).distinct().count())
        .isEqualTo(1L << bits);
    assertThat(Math.pow(PlainMatrix.of(ideal).relativeError(coarse), 2))
        .isCloseTo(distortion, withinPercentage(4));
    assertThat(Adc.of(bits).distortion()).isCloseTo(distortion, withinPercentage(0.1));
  }

  @Test
  void aPayloadSuffersFromItsOffsetAndFromTheConverter() {
    Scenario cell =
        CELL.with("receiver.algorithm", "oracle")
            .with("traffic.senders", 1)
            .with("cell.noise-variance", 1e-4);
    Scenario uncoded = cell.with("data", "{symbols=2000, payload-bits=4000, decoding=uncoded}");
    Scenario coded = cell.with("data", "{symbols=100, payload-bits=500}");

    assertThat(Slots.measure(uncoded, 20, Measures.BIT_ERROR)).isZero();
    assertThat(Slots.measure(coded, 20, Measures.PACKET_ERROR)).isZero();
    // Over many turns a symbol is as likely to be right as wrong.
    assertThat(
            Slots.measure(
                uncoded.with("cell.impairments.frequency-offset", 0.01), 60, Measures.BIT_ERROR))
        .isCloseTo(0.5, within(0.06));
    assertThat(
            Slots.measure(
                coded.with("cell.impairments.frequency-offset", 0.01), 60, Measures.PACKET_ERROR))
        .isGreaterThan(0.7);
    // One bit leaves four antennas an SINR of 7 at most, which carries 3 bits a symbol.
    assertThat(Slots.measure(coded.with("cell.impairments.adc-bits", 1), 20, Measures.PACKET_ERROR))
        .isOne();
  }

  @Test
  void theReceiverIsToldOfNone() {
    Scenario impaired =
        CELL.with(
            "cell.impairments",
            "{rician-k-db=3, antenna-correlation=0.5, frequency-offset=0.1, adc-bits=2}");

    assertThat(TestCell.belief(impaired).draw(CELL.conditions(), "any").observation().data())
        .isEqualTo(TestCell.belief(CELL).draw(CELL.conditions(), "any").observation().data());
    assertThat(impaired.outline()).isEqualTo(CELL.outline());
    assertThatThrownBy(() -> impaired.with("cell.channel", "gaussian"))
        .hasMessageContaining("rician-k-db needs a complex channel");
  }

  /** In each slot, one device's channel at one antenna times the conjugate of that at another. */
  private static Complex[] products(Scenario cell, int one, int other) {
    TrueUplink uplink = TestCell.uplink(cell);
    return IntStream.range(0, SLOTS)
        .mapToObj(
            slot ->
                SlotGenerator.transmit(uplink, new int[] {5}, cell.conditions(), 0, slot)
                    .signal()
                    .values())
        .map(
            x ->
                new Complex(x[2 * one], x[2 * one + 1])
                    .multiply(new Complex(x[2 * other], -x[2 * other + 1])))
        .toArray(Complex[]::new);
  }
}
