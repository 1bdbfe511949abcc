package dev.grantfree.link;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.adapt.Fixtures;
import dev.grantfree.measure.Measures;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.Prior;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.UnusedKnowledge;
import dev.grantfree.testing.Slots;
import dev.grantfree.testing.TestCell;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The checks that each detector on the list gets, those that are added later included. */
class EveryDetectorTest {
  private static final String SMALL = "cell { devices = 50, pilot-length = 24 }, ";

  /** Each of these once went wrong for some detector. */
  private static final List<String> CELLS =
      List.of(
          SMALL
              + "cell { channel = gaussian, max-delay = 1, snr-db = 60 }, traffic.activity = 0.005",
          SMALL + "cell { channel = rayleigh, snr-db = 20 }, traffic.activity = 0.004",
          SMALL
              + "cell { channel = rayleigh, pilots = zadoff-chu, pilot-length = 11, antennas = 12, snr-db = -2 }, traffic.activity = 0.03",
          SMALL
              + "cell { channel = path-loss, pilots = qpsk, antennas = 4, max-delay = 1, path-loss.transmit-power-dbm = 40 }, traffic.activity = 0.02",
          SMALL
              + "cell { channel = cell-free, access-points = 3, antennas = 2, path-loss { transmit-power-dbm = 40, shadowing-db = 8 } }",
          SMALL
              + "cell { channel = rayleigh, antennas = 4, snr-db = 15, subcarriers = 12, multipath.profile = tdl-a }, traffic.activity = 0.03");

  /** So many random cells are added; -Dcells=300 makes a wide sweep. */
  private static final int RANDOM_CELLS = Integer.getInteger("cells", 0);

  static Stream<String> cells() {
    return Stream.concat(
        CELLS.stream(),
        LongStream.rangeClosed(1, RANDOM_CELLS).mapToObj(DetectorChecks::randomCell));
  }

  static List<String> algorithms() {
    return Detectors.ALL.names();
  }

  @ParameterizedTest
  @MethodSource("cells")
  void inAnEasyCellEachIsNearTheBoundsOrSaysThatItIsNot(String cell) {
    DetectorChecks checks = new DetectorChecks(cell);
    assertThat(checks.isEasy() || !CELLS.contains(cell)).isTrue();

    assertThat(
            algorithms().stream()
                .filter(any -> checks.isEasy())
                .flatMap(name -> checks.faults(name).stream()))
        .isEmpty();
  }

  @Test
  void aDetectorsLimitationIsToldToItsUser() {
    Scenario scenario = Scenario.of("receiver.algorithm=covariance");

    assertThat(UnusedKnowledge.warnings(scenario)).isEmpty();
    assertThat(UnusedKnowledge.warnings(scenario.with("cell.snr-db", 60)))
        .singleElement()
        .asString()
        .startsWith("covariance does not serve this cell well: ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"amp", "vamp", "covariance", "fista", "sbl"})
  void autoOffersABaselineWithVeryFewIterations(String algorithm) {
    Scenario scenario = Scenario.of("receiver.algorithm=" + algorithm);

    assertThat(scenario.receiverBuilder().candidates(scenario.outline()).get(0).choice().effort())
        .isLessThanOrEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"psista", "clmp"})
  void amongVeryStrongSendersEmptySlotsKeepNearTheFalseAlarmRate(String algorithm) {
    Scenario rare =
        Scenario.parse(
                SMALL
                    + "cell { channel = rayleigh, antennas = 4, snr-db = 60 }, traffic.activity = 0.001")
            .with("receiver.false-alarm", 0.02)
            .with("receiver.threshold", "posterior")
            .with("receiver.algorithm", algorithm);

    assertThat(Slots.measure(rare, 300, Measures.FALSE_ALARM)).isBetween(0.01, 0.032);
  }

  @Test
  void ampDeliversWhereTwoIterationsOnlyJustFitTheBudget() {
    Scenario tight =
        Fixtures.small(
            "slots=300",
            "cell.devices=100",
            "cell.pilot-length=20",
            "cell.channel=rayleigh",
            "cell.antennas=4",
            "cell.snr-db=3",
            "receiver.algorithm=amp",
            "receiver.false-alarm=0.01",
            "receiver.budget=0.25ms",
            "receiver.cost.multiply-adds-per-second=4.2e8");

    assertThat(Run.of(tight).execute().total().sums().value(Measures.DELIVERED).orElseThrow())
        .isGreaterThan(0.95);
  }

  /** The receiver is told that five devices send nine tenths of the packets. */
  @ParameterizedTest
  @MethodSource("algorithms")
  void eachThatClaimsToUseActivitiesMissesFewerWithThem(String algorithm) {
    Scenario scenario =
        Scenario.parse(SMALL + "cell { channel = rayleigh, antennas = 2, snr-db = -8 }")
            .with("receiver.algorithm", algorithm)
            .with("receiver.layers", 10);
    ReceiverBelief alike = TestCell.belief(scenario);
    float[] activities = new float[50];
    Arrays.fill(activities, 1 / 9f);
    Arrays.fill(activities, 0, 5, 9);
    ReceiverBelief told = alike.with(alike.gains(), activities);
    Configuration configuration = scenario.receiverBuilder().mostThorough(alike.outline());
    ToDoubleFunction<ReceiverBelief> missed =
        belief ->
            Slots.validate(
                    configuration.prepare(belief, Progress.NONE).newRecovery(), told, 0.01, 300)
                .missed();

    if (configuration.priors().contains(Prior.ACTIVITY)) {
      assertThat(missed.applyAsDouble(told)).isLessThan(0.8 * missed.applyAsDouble(alike));
    } else {
      assertThat(algorithm).isIn("clmp", "sbl", "oracle");
    }
  }
}
