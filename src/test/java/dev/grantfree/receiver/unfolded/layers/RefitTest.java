package dev.grantfree.receiver.unfolded.layers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.model.StartingModels;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.testing.Slots;
import dev.grantfree.testing.TestCell;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RefitTest {
  /** Least squares on k known devices leaves an error of kσ²/(m − k) an antenna. */
  @ParameterizedTest
  @CsvSource({"GRAM, 1, false", "DIRECT, 1, false", "GRAM, 3, true", "DIRECT, 3, true"})
  void theErrorComesCloseToThatOfKnowingWhoSent(KernelKind kind, int antennas, boolean complex) {
    TestCell cell = TestCell.of(256, 128, antennas, complex, 1);
    Recovery recovery = refitted(cell, kind);
    double error = 0;
    double bound = 0;
    for (int i = 0; i < 150; i++) {
      Transmission slot = cell.slot(i);
      int k = slot.signal().size();
      error += slot.signal().squaredError(cell.recover(recovery, slot.observation()).signal());
      bound += antennas * k * 0.01 / (128 - k);
    }

    assertThat(10 * Math.log10(error / bound)).isBetween(-0.3, complex ? 0.3 : 1.5);
  }

  @ParameterizedTest
  @CsvSource({"GRAM, false", "DIRECT, false", "GRAM, true"})
  void aNoiselessObservationIsRecoveredToRounding(KernelKind kind, boolean complex) {
    TestCell cell = TestCell.of(256, 128, 1, complex, 2).with(new Conditions(0.05, 1, 0));
    Recovery recovery = refitted(cell, kind);
    for (int i = 0; i < 20; i++) {
      Transmission slot = cell.slot(i);
      Decision decision = cell.recover(recovery, slot.observation());

      assertThat(slot.signal().squaredError(decision.signal()))
          .isLessThan(1e-9 * slot.signal().energy());
    }
  }

  @Test
  void silentDevicesScoreOneOnAverageAtAnyLoadAndNoise() {
    for (Conditions conditions :
        new Conditions[] {new Conditions(0, 1, 5), new Conditions(0.08, 1, 1e-4)}) {
      TestCell cell = TestCell.of(256, 128, 2, true, 3).with(conditions);
      Recovery recovery = refitted(cell, KernelKind.GRAM);
      double sum = 0;
      int count = 0;
      for (int i = 0; i < 30; i++) {
        Transmission slot = cell.slot(i);
        float[] scores = cell.recover(recovery, slot.observation()).scores();
        for (int device = 0; device < 256; device++) {
          if (Arrays.binarySearch(slot.signal().columns(), 0, slot.signal().size(), device) < 0) {
            sum += scores[device];
            count++;
          }
        }
      }

      assertThat(sum / count).as("%s", conditions).isCloseTo(1, within(0.1));
    }
  }

  @Test
  void moreSendersThanEquationsDoNotAmplifyTheError() {
    TestCell cell = TestCell.of(256, 64, 1, false, 4).with(new Conditions(0.4, 1, 0.01));
    Recovery recovery = refitted(cell, KernelKind.GRAM);
    double error = 0;
    double energy = 0;
    for (int i = 0; i < 30; i++) {
      Transmission slot = cell.slot(i);
      error += slot.signal().squaredError(cell.recover(recovery, slot.observation()).signal());
      energy += slot.signal().energy();
    }

    assertThat(error / energy).isLessThan(1.3);
  }

  /**
   * With about 60 senders on 100 symbols, a slow ridge or devices that push each other out show.
   */
  @Test
  void aCrowdedSlotWithUnequalGainsIsResolvedInTenRounds() {
    Scenario scenario =
        Scenario.parse(
            "cell { devices = 1000, pilot-length = 100, antennas = 8, channel = path-loss }");
    Conditions usual = scenario.conditions();
    TestCell cell =
        new TestCell(
            TestCell.uplink(scenario),
            new Conditions(0.06, usual.signalPower(), usual.noiseVariance()),
            1);
    ReceiverBelief belief = cell.belief(KernelKind.GRAM);
    Recovery recovery =
        Slots.recovery(
            StartingModels.forTraining(belief, Schedule.exact(6)).withRefitRounds(10), belief);
    int unresolved = 0;
    for (int i = 0; i < 100; i++) {
      Transmission slot = cell.slot(i);
      double error =
          slot.signal().squaredError(cell.recover(recovery, slot.observation()).signal());
      unresolved += error > 1e-3 * slot.signal().energy() ? 1 : 0;
    }

    assertThat(unresolved).isLessThanOrEqualTo(2);
  }

  private static Recovery refitted(TestCell cell, KernelKind kind) {
    ReceiverBelief belief = cell.belief(kind);
    return Slots.recovery(
        StartingModels.forTraining(belief, Schedule.exact(6)).withRefitRounds(6), belief);
  }
}
