package dev.grantfree.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.core.Text;
import dev.grantfree.link.TrueUplink;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.testing.TestCell;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.analysis.function.Sinc;
import org.apache.commons.math3.analysis.integration.SimpsonIntegrator;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.special.BesselJ;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Multipath, Doppler and neighbours, each against its theory. */
class PropagationTest {
  private static final String CELL =
      "cell { channel = rayleigh, devices = 200, pilot-length = 73, antennas = 40 }\n";

  @ParameterizedTest
  @EnumSource(value = DelayProfile.class, names = "NONE", mode = EnumSource.Mode.EXCLUDE)
  void aProfileHasUnitPowerAndUnitDelaySpread(DelayProfile profile) {
    double[] moments =
        IntStream.range(0, 3)
            .mapToDouble(
                k ->
                    profile.taps().stream()
                        .mapToDouble(tap -> tap.power() * Math.pow(tap.delay(), k))
                        .sum())
            .toArray();

    assertThat(moments[0]).isCloseTo(1, within(1e-9));
    assertThat(Math.sqrt(moments[2] - moments[1] * moments[1])).isCloseTo(1, within(0.01));
  }

  /** At 180, 540 and 1,080 kHz. An exponential profile gives 1 / √(1 + (2π · f · spread)²). */
  @ParameterizedTest
  @CsvSource({
    "tdl-a, 30ns, null, 0.9994, 0.9949, 0.9800",
    "tdl-c, 300ns, null, 0.9535, 0.8769, 0.7119",
    "tdl-c, 300ns, 0, 0.9535, 0.8769, 0.7119",
    "exponential, 100ns, null, 0.9937, 0.9470, 0.8275"
  })
  void subcarriersAreCorrelatedAsTheProfileSays(
      String profile, String spread, String doppler, double near, double middle, double far) {
    Propagation radio =
        radio(
            Text.format(
                "subcarriers = 73, multipath { profile = %s, delay-spread = %s }, doppler-hz = %s",
                profile, spread, doppler));

    assertThat(
            IntStream.of(0, 12, 36, 72)
                .mapToDouble(row -> correlation(radio, 0, row).abs())
                .toArray())
        .containsExactly(new double[] {1, near, middle, far}, within(0.025));
  }

  @ParameterizedTest
  @ValueSource(strings = {"none", "tdl-b"})
  void slotsAndSymbolsAreCorrelatedAsClarkesSpectrumSays(String profile) {
    Propagation radio =
        radio(
            "pilot-length = 28, subcarriers = 2, doppler-hz = 200, multipath.profile = " + profile);

    for (int slots : new int[] {1, 2, 3, 6}) {
      assertThat(correlation(radio, slots, 0).getReal())
          .isCloseTo(BesselJ.value(0, 2 * Math.PI * 200 * slots * 1e-3), within(0.03));
    }
    // A slot of 1 ms has 14 symbols.
    assertThat(correlation(radio, 0, 26).getReal())
        .isCloseTo(BesselJ.value(0, 2 * Math.PI * 200 * 13e-3 / 14), within(0.03));
  }

  @Test
  void fadesThatLastAreAsDeepAsRayleighs() {
    Propagation radio = radio("doppler-hz = 5");
    double[] powers =
        IntStream.range(0, 1000)
            .mapToObj(device -> draw(radio, device, 17))
            .flatMapToDouble(
                h ->
                    IntStream.range(0, h.columns())
                        .mapToDouble(a -> Math.pow(entry(h, 0, a).abs(), 2)))
            .toArray();

    for (double level : new double[] {0.02, 0.2, 2}) {
      assertThat(
              Arrays.stream(powers).filter(power -> power < level).count() / (double) powers.length)
          .isCloseTo(-Math.expm1(-level), withinPercentage(12));
    }
  }

  @Test
  void withNoDopplerARetryMeetsTheSameFadeButAnotherCellOrAStudysSlotDoesNot() {
    Scenario still = Scenario.parse(CELL + "cell.doppler-hz = 0");
    TrueUplink truth = TestCell.uplink(still);
    float[] first = channel(truth, still, 0);

    assertThat(channel(truth, still, 500)).isEqualTo(first);
    assertThat(channel(truth.inCell(1), still, 500)).isNotEqualTo(first);
    assertThat(channel(truth, still, ChannelModel.INDEPENDENT_SLOT)).isNotEqualTo(first);
    TrueUplink fresh = TestCell.uplink(Scenario.parse(CELL));
    assertThat(channel(fresh, still, 500)).isNotEqualTo(channel(fresh, still, 0));
  }

  /**
   * Devices on a circle of radius r whose centre is d away have a mean gain in (d² + r²) / (d² −
   * r²)³.
   */
  @ParameterizedTest
  @ValueSource(ints = {6, 18})
  void interferenceHasTheMeanPowerOfItsGeometry(int neighbours) {
    Scenario scenario =
        Scenario.parse(
            "traffic.activity = 0.1, cell { channel = path-loss, devices = 2000, pilot-length = 4, neighbours = "
                + neighbours
                + ", path-loss { inner-radius-m = 50, outer-radius-m = 500, loss-per-decade-db = 40, shadowing-db = 0, transmit-power-dbm = 40 } }");
    TrueUplink truth = TestCell.uplink(scenario);
    double area = 500 * 500 - 50 * 50;
    double referenceGain = Math.pow(50 * 50 + area / 2, -2);
    double meanGains =
        DoubleStream.of(1000, 1000 * Math.sqrt(3), 2000)
            .limit(neighbours / 6)
            .map(
                d ->
                    new SimpsonIntegrator(1e-6, 0, 3, 30)
                        .integrate(
                            100_000,
                            r -> 2 * r / area * (d * d + r * r) / Math.pow(d * d - r * r, 3),
                            50,
                            500))
            .sum();
    double expected = 0.1 * 2000 * 6 * meanGains / referenceGain;

    double heard =
        IntStream.range(0, 100)
            .mapToDouble(
                slot ->
                    SlotGenerator.transmit(truth, new int[0], scenario.conditions(), slot, slot)
                            .observation()
                            .energy()
                        / 4)
            .average()
            .orElseThrow();

    assertThat(heard - scenario.conditions().noiseVariance())
        .isCloseTo(expected, withinPercentage(12));
    assertThat(
            TestCell.belief(scenario).noise().withAllModes()
                - scenario.conditions().noiseVariance())
        .isCloseTo(expected, withinPercentage(4));
  }

  @Test
  void theModesOfTdlCHaveTheSharesOfItsCovariancesEigenvalues() {
    assertThat(
            Arrays.copyOf(
                shares("pilot-length = 72, subcarriers = 72, multipath.profile = tdl-c"), 4))
        .containsExactly(new double[] {0.9105, 0.0575, 0.0247, 0.0064}, within(0.004));
  }

  /** Uniform offsets up to f give positions k apart the covariance sinc(2 f k). */
  @Property(tries = 5, seed = "1")
  void theModesOfFrequencyOffsetsAreThoseOfASincMatrix(
      @ForAll @IntRange(min = 8, max = 40) int rows,
      @ForAll @IntRange(min = 1, max = 30) int thousandths) {
    double[][] covariance = new double[rows][rows];
    for (int i = 0; i < rows * rows; i++) {
      covariance[i / rows][i % rows] =
          new Sinc(true).value(2e-3 * thousandths * (i / rows - i % rows)) / rows;
    }
    double[] expected =
        new EigenDecomposition(MatrixUtils.createRealMatrix(covariance)).getRealEigenvalues();

    assertThat(
            Arrays.copyOf(
                shares(
                    "pilot-length = "
                        + rows
                        + ", impairments.frequency-offset = "
                        + thousandths / 1e3),
                3))
        .containsExactly(Arrays.copyOf(expected, 3), within(0.02));
  }

  private static double[] shares(String settings) {
    Scenario scenario = Scenario.parse(CELL + "cell { " + settings + " }");
    return ChannelModes.of(TestCell.uplink(scenario).propagation(), scenario.cell().dimensions())
        .shares();
  }

  private static float[] channel(TrueUplink truth, Scenario scenario, long slot) {
    return SlotGenerator.transmit(truth, new int[] {3}, scenario.conditions(), slot, slot)
        .signal()
        .values();
  }

  private static Propagation radio(String settings) {
    return TestCell.uplink(Scenario.parse(CELL + "cell { " + settings + " }")).propagation();
  }

  /** Between the first position of slot 0 and a position of a later slot. */
  private static Complex correlation(Propagation radio, long slot, int row) {
    Complex sum = Complex.ZERO;
    for (int device = 0; device < 200; device++) {
      Matrix first = draw(radio, device, 0);
      Matrix second = draw(radio, device, slot);
      for (int antenna = 0; antenna < first.columns(); antenna++) {
        sum = sum.add(entry(first, 0, antenna).conjugate().multiply(entry(second, row, antenna)));
      }
    }
    return sum.divide(200 * 40);
  }

  private static Matrix draw(Propagation radio, int device, long slot) {
    Matrix channel =
        Matrix.zeros(radio.fading().variesOverPilot() ? radio.grid().positions() : 1, 40, true);
    radio.fading().draw(device, slot, Rng.of(1, "fading", device), channel);
    return channel;
  }

  private static Complex entry(Matrix matrix, int row, int column) {
    return new Complex(matrix.real(row, column), matrix.imaginary(row, column));
  }
}
