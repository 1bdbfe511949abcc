package dev.grantfree.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grantfree.link.ReceiverBuilder;
import dev.grantfree.link.SlotEvaluator;
import dev.grantfree.link.TrueUplink;
import dev.grantfree.measure.Measures;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Progress;
import dev.grantfree.scenario.CellSettings;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.UnusedKnowledge;
import dev.grantfree.testing.PlainMatrix;
import dev.grantfree.testing.Slots;
import dev.grantfree.testing.TestCell;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CellFreeTest {
  private static final Scenario CELL =
      Scenario.load(
          Optional.of(Path.of("simulation/cell-free.conf")),
          List.of("clock=virtual", "dashboard.enabled=off"));

  /** A quarter of its area, with as many devices and points to the square kilometre. */
  private static final Scenario QUARTER =
      CELL.with("cell", "{devices=100, access-points=5, area-side-m=1000, pilot-length=10}")
          .with("receiver.false-alarm", 0.01);

  @Test
  void anSnrIsThatOfTheLinkBudgetOverTheShortestWayRoundTheSquare() {
    CellSettings cell = CELL.with("cell.path-loss.shadowing-db", 0).cell();
    Placement placement = cell.placement(1).orElseThrow();

    for (int device = 0; device < 400; device++) {
      double dx =
          Math.IEEEremainder(
              placement.devices().x()[device] - placement.accessPoints().x()[3], 2000);
      double dy =
          Math.IEEEremainder(
              placement.devices().y()[device] - placement.accessPoints().y()[3], 2000);
      double lossDb = 140.6 + 36.7 * Math.log10(Math.sqrt(dx * dx + dy * dy + 100) / 1000);
      assertThat(10 * Math.log10(placement.gains().at(3)[device] / cell.noiseVariance()))
          .isCloseTo(23 - lossDb + 109, within(1e-3));
    }
  }

  @Test
  void powerControlAimsAtTheStrongestPointAndLowersAllLinksAlike() {
    Scenario controlled = QUARTER.with("cell.path-loss", "{power-control=on, target-snr-db=10}");
    TrueUplink full = TestCell.uplink(QUARTER);
    TrueUplink lowered = TestCell.uplink(controlled);

    for (int device : IntStream.range(0, 100).toArray()) {
      double[] snrs =
          IntStream.range(0, 5)
              .mapToDouble(point -> full.gains().at(point)[device] / QUARTER.cell().noiseVariance())
              .toArray();
      double share = Math.min(1, 10 / StatUtils.max(snrs));
      assertThat(lowered.gains().at(2)[device] / controlled.cell().noiseVariance())
          .isCloseTo(share * snrs[2], withinPercentage(0.01));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"du-psista", "amp", "covariance", "oracle"})
  void onePointGivesWhatASingleMastWithItsGainsDoes(String algorithm) {
    Scenario one = QUARTER.with("cell.access-points", 1).with("receiver.algorithm", algorithm);
    TrueUplink point = TestCell.uplink(one);
    Transmission slot = one.testSlot(point, 0);
    TrueUplink mast =
        TestCell.uplink(point.pilots(), 3, one.cell().placement(1).orElseThrow().gains().at(0));

    assertThat(SlotGenerator.draw(mast, one.conditions(), 4).observation().data())
        .isEqualTo(SlotGenerator.draw(point, one.conditions(), 4).observation().data());
    assertThat(decide(one, point, slot).scores()).isEqualTo(decide(one, mast, slot).scores());
  }

  @Test
  void theOracleHasEachPointsOwnLinearMmseEstimate() {
    Scenario cell =
        QUARTER.with("receiver.algorithm", "oracle").with("cell.path-loss.power-control", "on");
    TrueUplink uplink = TestCell.uplink(cell);
    Transmission slot = cell.testSlot(uplink, 0);
    int[] senders = slot.signal().support();
    PlainMatrix pilots = PlainMatrix.of(uplink.pilots().select(senders));
    PlainMatrix ridge =
        PlainMatrix.of(
            senders.length,
            senders.length,
            (i, j) ->
                new Complex(
                    i.equals(j)
                        ? cell.cell().noiseVariance() / uplink.gains().at(4)[senders[i]]
                        : 0));
    PlainMatrix expected =
        pilots
            .adjoint()
            .times(pilots)
            .plus(ridge)
            .inverse()
            .times(pilots.adjoint())
            .times(PlainMatrix.of(slot.observation()).column(13));

    Complex[][] found = PlainMatrix.of(decide(cell, uplink, slot).signal()).entries();

    assertThat(
            PlainMatrix.of(senders.length, 1, (i, j) -> found[senders[i]][13])
                .minus(expected)
                .norm())
        .isLessThan(1e-3 * expected.norm());
  }

  @ParameterizedTest
  @CsvSource({"du-psista, 0.01", "covariance, 0.01", "amp, 0.02"})
  void jointDetectionMissesAFractionOfWhatOneMastsAlgorithmDoes(String algorithm, double most) {
    Scenario unaware = CELL.with("receiver.algorithm", "omp");
    Scenario joint =
        CELL.with("receiver.algorithm", algorithm)
            .with("receiver.layers", algorithm.equals("amp") ? 25 : 5);

    assertThat(Slots.measure(joint, 16, Measures.MISSED_DETECTION)).isLessThan(most);
    assertThat(Slots.measure(unaware, 16, Measures.MISSED_DETECTION)).isGreaterThan(0.2);
    assertThat(UnusedKnowledge.warnings(joint)).isEmpty();
    assertThat(UnusedKnowledge.warnings(unaware))
        .singleElement()
        .asString()
        .contains("omp cannot use a gain at each access point");
  }

  /** To find a sender's delay, the detector first takes all its modes out of each covariance. */
  @Test
  void theCovarianceDetectorFindsStrongLateSendersOnAVaryingChannel() {
    Scenario strong =
        Scenario.parse(
            """
            cell { channel = cell-free, access-points = 6, antennas = 2, area-side-m = 400 }
            cell { devices = 20, pilot-length = 24, max-delay = 1, doppler-hz = 100 }
            cell.path-loss { transmit-power-dbm = 40, shadowing-db = 0 }
            traffic.activity = 0.15
            receiver { algorithm = covariance, layers = 4, rank = 2, false-alarm = 0.02 }
            """);

    assertThat(Slots.measure(strong, 30, Measures.MISSED_DETECTION)).isLessThan(0.03);
  }

  @Test
  void withAFewServingPointsWorkGrowsWithTheAreaAndNotItsSquare() {
    Scenario small =
        QUARTER
            .with("cell.serving-points", 4)
            .with("cell.pilot-length", 20)
            .with("receiver", "{algorithm=amp, layers=8}");
    Scenario large = small.with("cell", "{devices=400, access-points=20, area-side-m=2000}");

    assertThat(
            Slots.measure(large, 8, Measures.MULTIPLY_ADDS)
                / Slots.measure(small, 8, Measures.MULTIPLY_ADDS))
        .isBetween(3.0, 5.0);
    assertThat(Slots.measure(large, 20, Measures.MISSED_DETECTION)).isLessThan(0.05);
  }

  @Test
  void payloadsOfMoreSendersThanOnePointHasAntennasGetThrough() {
    assertThat(
            Slots.measure(
                CELL.with("receiver", "{algorithm=amp, layers=12}").with("data.symbols", 200),
                8,
                Measures.PACKET_ERROR))
        .isLessThan(0.1);
  }

  @Test
  void unknownGainsAreRefused() {
    assertThatThrownBy(() -> CELL.with("receiver.assume.gains", "unknown"))
        .hasMessageContaining("joint detection needs each device's gain");
  }

  private static Decision decide(Scenario scenario, TrueUplink uplink, Transmission slot) {
    ReceiverBuilder builder = scenario.receiverBuilder();
    Configuration cheapest = builder.candidates(scenario.outline()).get(0);
    Decision decision = new Decision(uplink.dimensions());
    SlotEvaluator.decide(
        cheapest.prepare(TestCell.belief(scenario), Progress.NONE).newRecovery(),
        List.of(slot.observation()),
        any -> slot.signal().support(),
        any -> 0,
        List.of(decision));
    return decision;
  }
}
