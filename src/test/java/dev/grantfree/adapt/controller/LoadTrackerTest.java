package dev.grantfree.adapt.controller;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grantfree.link.TrueUplink;
import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.testing.TestCell;
import org.junit.jupiter.api.Test;

class LoadTrackerTest {
  private static final Scenario NEAR_FAR =
      Scenario.parse(
          "cell { devices = 1000, pilot-length = 20, antennas = 8, channel = path-loss }");
  private final TrueUplink uplink = TestCell.uplink(NEAR_FAR.with("seed", 3));
  private final Conditions usual = NEAR_FAR.conditions();
  private final TestCell cell = new TestCell(uplink, usual, 1);
  private final LoadTracker tracker = new LoadTracker(cell.belief(KernelKind.DIRECT), 50);

  @Test
  void strongDevicesThatSendTogetherAreNotTakenForACrowd() {
    for (int slot = 0; slot < 5000; slot++) {
      assertThat(tracker.update(cell.slot(slot).observation(), usual)).isLessThan(75);
    }
  }

  @Test
  void aCrowdIsBelievedAtOnce() {
    TestCell crowded = cell.with(new Conditions(0.5, usual.signalPower(), usual.noiseVariance()));

    assertThat(tracker.update(crowded.slot(0).observation(), usual))
        .isCloseTo(500, withinPercentage(35));
  }
}
