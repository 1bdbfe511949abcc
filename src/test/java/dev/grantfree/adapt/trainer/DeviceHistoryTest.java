package dev.grantfree.adapt.trainer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.LargeScaleGains;
import dev.grantfree.radio.SlotGenerator;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.testing.TestCell;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DeviceHistoryTest {
  private static final int DEVICES = 200;
  private static final Conditions CONDITIONS = new Conditions(0.05, 1, 0.5);
  private static final ReceiverBelief ALIKE =
      TestCell.of(DEVICES, 24, 8, true, 1).with(CONDITIONS).belief(KernelKind.DIRECT);

  @Test
  void busyDevicesAreToldFromQuietOnesAndASilentOneKeepsAChance() {
    float[] relativeActivity = perDevice(device -> device < 20 ? 8 : device == 199 ? 0 : 2.0 / 9);

    ReceiverBelief learned = learn(ALIKE.with(ALIKE.gains(), relativeActivity), false);

    assertThat(
            IntStream.range(0, 20).mapToDouble(learned::relativeActivity).average().orElseThrow())
        .isCloseTo(8, withinPercentage(15));
    assertThat(IntStream.range(20, DEVICES).mapToDouble(learned::relativeActivity))
        .allMatch(b -> b < 1);
    assertThat(learned.relativeActivity(199)).isGreaterThan(0.09);
    assertThat(Drift.devicesDiffer(ALIKE, learned)).isTrue();
  }

  @Test
  void gainsAreFoundWithinTwoDecibelsAndASilentDeviceGetsTheirMean() {
    float[] gains = perDevice(device -> device % 2 == 0 ? 0.2 : 1.8);
    float[] relativeActivity = perDevice(device -> device == 0 ? 0 : 1);

    ReceiverBelief learned = learn(ALIKE.with(LargeScaleGains.of(gains), relativeActivity), true);

    assertThat(
            IntStream.range(1, DEVICES)
                .mapToDouble(
                    device -> 10 * Math.log10(learned.gains().overall()[device] / gains[device])))
        .allMatch(errorDb -> Math.abs(errorDb) < 2);
    assertThat(learned.gains().overall()[0]).isCloseTo(1, withinPercentage(10));
  }

  @Test
  void chanceAloneDoesNotMakeDevicesDiffer() {
    ReceiverBelief learned = learn(ALIKE, false);

    assertThat(learned.relativeActivity()).isEmpty();
    assertThat(Drift.devicesDiffer(ALIKE, learned)).isFalse();
  }

  @Test
  void aDecisionReachesTheTrainerOnceAndOnlyWhenItIsDue() {
    DecisionLog log = new DecisionLog(true, true, ALIKE.dimensions());
    Matrix observation = Matrix.zeros(24, 8, true);
    log.saw(0, observation);
    log.decided(0, 2, new int[] {7});
    log.saw(1, observation);
    assertThat(log.take()).isEmpty();

    log.saw(2, observation);

    assertThat(log.take()).singleElement().matches(slot -> slot.detected()[0] == 7);
    assertThat(log.take()).isEmpty();
  }

  /** Four rounds of a receiver that finds exactly the senders. */
  private static ReceiverBelief learn(ReceiverBelief truth, boolean withObservations) {
    DeviceHistory history = DeviceHistory.NONE;
    ReceiverBelief believed = ALIKE;
    Rng rng = Rng.of(2, "slots");
    for (int round = 0; round < 4; round++) {
      List<DecidedSlot> decisions =
          Stream.generate(() -> SlotGenerator.draw(truth, CONDITIONS, rng))
              .limit(100)
              .map(
                  slot ->
                      new DecidedSlot(
                          0, slot.signal().support(), withObservations ? slot.observation() : null))
              .toList();
      history = history.after(decisions, believed, true, Progress.NONE);
      believed = history.applyTo(believed);
    }
    return believed;
  }

  private static float[] perDevice(IntToDoubleFunction figure) {
    float[] figures = new float[DEVICES];
    for (int device = 0; device < DEVICES; device++) {
      figures[device] = (float) figure.applyAsDouble(device);
    }
    return figures;
  }
}
