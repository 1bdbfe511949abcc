package dev.grantfree.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.io.config.Assignments;
import dev.grantfree.link.TrueUplink;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Placement;
import dev.grantfree.radio.SlotGenerator;
import dev.grantfree.receiver.AccessPoint;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.testing.SharedData;
import dev.grantfree.testing.TestCell;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ExponentialDistribution;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RadioSettingsTest {
  private static final KolmogorovSmirnovTest FIT = new KolmogorovSmirnovTest();
  private static final int DEVICES = 4000;

  @ParameterizedTest
  @ValueSource(strings = {"gaussian", "qpsk", "unit-modulus"})
  void complexPilotsHaveUnitPowerAndAreCircular(String kind) {
    Matrix pilots = cell("rayleigh", "cell.pilots=" + kind).drawPilots(1).toMatrix();
    int entries = pilots.rows() * pilots.columns();
    double[] moments = new double[3];
    for (int i = 0; i < entries; i++) {
      double re = pilots.real(i % pilots.rows(), i / pilots.rows());
      double im = pilots.imaginary(i % pilots.rows(), i / pilots.rows());
      moments[0] += (re + im) / entries;
      moments[1] += (re * re - im * im) / entries;
      moments[2] += Math.pow(re * re + im * im, 2) / entries;
    }
    assertThat(pilots.energy() / entries).isCloseTo(1, within(0.02));
    assertThat(moments[0]).isCloseTo(0, within(0.02));
    assertThat(moments[1]).isCloseTo(0, within(0.02));
    assertThat(moments[2]).isCloseTo(kind.equals("gaussian") ? 2 : 1, within(0.1));
  }

  @Test
  void aSendersPowerAtOneAntennaIsExponentialUnderRayleighFading() {
    TrueUplink uplink =
        TestCell.uplink(
            Scenario.of("cell.channel=rayleigh", "cell.devices=4000", "cell.pilot-length=4"));
    float[] x =
        SlotGenerator.draw(uplink, new Conditions(1, 1, 0), Rng.of(1, "test")).signal().values();
    double[] powers = perDevice(k -> Math.pow(Math.hypot(x[2 * k], x[2 * k + 1]), 2));
    assertThat(FIT.kolmogorovSmirnovTest(new ExponentialDistribution(1), powers))
        .isGreaterThan(0.001);
  }

  @ParameterizedTest
  @ValueSource(strings = {"gaussian", "rayleigh"})
  void snrDbIsOneSendersPowerOverTheNoisesInASample(String channel) {
    Scenario scenario =
        Scenario.of("cell={devices=50, pilot-length=40, antennas=4, signal-power=9, snr-db=-6}")
            .with("cell.channel", channel);
    TrueUplink uplink = TestCell.uplink(scenario);

    double alone = 0;
    double noise = 0;
    for (int slot = 0; slot < 2000; slot++) {
      int[] sender = {slot % 50};
      alone +=
          SlotGenerator.transmit(uplink, sender, scenario.conditions(), 0, slot)
              .observation()
              .energy();
      noise +=
          SlotGenerator.transmit(uplink, new int[0], scenario.conditions(), 0, slot)
              .observation()
              .energy();
    }

    assertThat(10 * Math.log10(alone / noise - 1)).isCloseTo(-6, within(0.3));
    assertThat(Scenario.parse(scenario.render()).outline()).isEqualTo(scenario.outline());
  }

  @Test
  void devicesLieEvenlyOverTheRing() {
    Placement placement = cell("path-loss").placement(1).orElseThrow();
    double[] squares = perDevice(k -> Math.pow(placement.distances()[k], 2));
    double[] angles =
        perDevice(k -> Math.atan2(placement.devices().y()[k], placement.devices().x()[k]));
    assertThat(
            FIT.kolmogorovSmirnovTest(new UniformRealDistribution(100 * 100, 500 * 500), squares))
        .isGreaterThan(0.001);
    assertThat(FIT.kolmogorovSmirnovTest(new UniformRealDistribution(-Math.PI, Math.PI), angles))
        .isGreaterThan(0.001);
  }

  @Test
  void theSnrAtOneKilometreIsThatOfTheLinkBudget() {
    // 13 dBm − 128.1 dB against −169 dBm/Hz + 70 dB of bandwidth.
    double[] snr =
        snrDb(
            cell(
                "path-loss",
                "cell.path-loss={inner-radius-m=1000, outer-radius-m=1000, transmit-power-dbm=13, bandwidth-mhz=10}"));
    assertThat(StatUtils.min(snr)).isCloseTo(-16.1, within(1e-4));
    assertThat(StatUtils.max(snr)).isCloseTo(-16.1, within(1e-4));
  }

  @Test
  void shadowingSpreadsTheSnrByItsDeviation() {
    double[] snr = snrDb(cell("path-loss", "cell.path-loss={inner-radius-m=500, shadowing-db=8}"));
    assertThat(Math.sqrt(StatUtils.variance(snr))).isCloseTo(8, within(0.3));
  }

  @Test
  void powerControlMeetsItsTargetWhereTheCapAllows() {
    CellSettings cell = cell("path-loss", "cell.path-loss={power-control=on, target-snr-db=20}");
    Placement placement = cell.placement(1).orElseThrow();
    double[] atFullPower =
        perDevice(k -> 23 - 128.1 - 37.6 * Math.log10(placement.distances()[k] / 1000) + 109);
    assertThat(StatUtils.min(atFullPower)).isLessThan(20);
    assertThat(snrDb(cell))
        .containsExactly(perDevice(k -> Math.min(20, atFullPower[k])), within(1e-3));
  }

  @Test
  void aPilotFileSetsTheCellsSizeAndIsScaledToUnitPower() {
    Scenario scenario =
        Scenario.of(
            "cell.pilot-file=" + SharedData.file("matrices/W.npy"), "cell.channel=rayleigh");
    Matrix pilots = Scenario.parse(scenario.render()).cell().drawPilots(1).toMatrix();
    assertThat(List.of(pilots.rows(), pilots.columns())).containsExactly(250, 500);
    assertThat(pilots.complex()).isTrue();
    assertThat(pilots.energy()).isCloseTo(250 * 500, within(1.0));
    assertThatThrownBy(() -> scenario.with("cell.devices", 250)).hasMessageContaining("250 x 500");
  }

  @ParameterizedTest
  @ValueSource(strings = {"gaussian", "dft"})
  void theKernelsBytesCountThePilotsThatEachAccessPointCopies(String pilots) {
    Scenario all =
        Scenario.of(
            "cell={channel=cell-free, access-points=8, devices=60, pilot-length=16, max-delay=1}",
            "cell.pilots=" + pilots);
    Scenario strongest = all.with("cell.serving-points", 3);

    long copiedFloats =
        AccessPoint.allOf(TestCell.belief(strongest)).stream()
            .mapToLong(point -> point.belief().pilots().toMatrix().data().length)
            .sum();

    // Each point keeps its columns of A, and their adjoint.
    assertThat(strongest.kernelBytes() - all.kernelBytes())
        .isEqualTo(2 * copiedFloats * Float.BYTES);
  }

  @Test
  void aHundredSmallAccessPointsTakeNoMegabyteEach() {
    ReceiverBelief belief =
        TestCell.belief(
            Scenario.of(
                "cell={channel=cell-free, access-points=100, serving-points=1, devices=4000, pilot-length=100}",
                "receiver.kernel=direct"));
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();

    assertThat(AccessPoint.allOf(belief)).hasSize(100);

    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(80L << 20);
  }

  private static double[] snrDb(CellSettings cell) {
    float[] gains = cell.gains(1).overall();
    return perDevice(k -> 10 * Math.log10(gains[k] / cell.noiseVariance()));
  }

  private static double[] perDevice(IntToDoubleFunction value) {
    return IntStream.range(0, DEVICES).mapToDouble(value).toArray();
  }

  private static CellSettings cell(String channel, String... more) {
    return Scenario.of("cell.devices=" + DEVICES, "cell.pilot-length=16", "cell.channel=" + channel)
        .with(Assignments.parse(List.of(more)))
        .cell();
  }
}
