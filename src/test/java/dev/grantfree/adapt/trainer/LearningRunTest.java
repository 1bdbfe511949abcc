package dev.grantfree.adapt.trainer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.adapt.Fixtures;
import dev.grantfree.io.config.Assignments;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.scenario.Scenario;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole runs on the virtual clock: the shipped scenarios of the trainer, in a small cell. */
class LearningRunTest {
  private static final int LEARNED_BY = 500;

  @Test
  void withUnknownGainsTheTrainerClosesHalfOfTheGapToKnownOnes() {
    Scenario learning = small("unknown-gains", "cell.path-loss.inner-radius-m=400");
    Scenario unknown = learning.with("trainer.enabled", "off");
    double unknownMissed = missed(run(unknown));
    double knownMissed = missed(run(unknown.with("receiver.assume.gains", "known")));

    assertThat(unknownMissed).isGreaterThan(1.2 * knownMissed);
    assertThat(missed(run(learning))).isLessThan((unknownMissed + knownMissed) / 2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"du-psista", "amp"})
  void knowingTheBusyDevicesCutsMissesByAQuarterAndQuietOnesAreStillFound(String algorithm) {
    Scenario learning = small("busy-devices", "receiver.algorithm=" + algorithm);
    List<SlotRecord> slots = run(learning);

    assertThat(missed(slots))
        .isLessThan(0.75 * missed(run(learning.with("trainer.enabled", "off"))));
    assertThat(count(slots, slot -> slot.score().falseAlarms()) / (200.0 * slots.size()))
        .isLessThan(0.0015);
    assertThat(count(slots, slot -> quiet(slot.score().missed())))
        .isLessThan(0.25 * count(slots, slot -> quiet(slot.senders())));
  }

  @Test
  void whatIsLearnedDoesNotDependOnTheThreads() {
    Scenario learning =
        small(
            "busy-devices", "receiver.algorithm=amp", "receiver.assume.gains=unknown", "slots=550");

    assertThat(run(learning.with("threads", 3)))
        .extracting(slot -> slot.score().errorEnergy())
        .isEqualTo(
            run(learning.with("threads", 1)).stream()
                .map(slot -> slot.score().errorEnergy())
                .toList());
  }

  private static Scenario small(String name, String... overrides) {
    return Fixtures.shipped(
            name,
            "cell.devices=200",
            "cell.pilot-length=16",
            "cell.antennas=8",
            "cell.path-loss.transmit-power-dbm=27",
            "receiver.period=1",
            "receiver.layers=6",
            "receiver.threshold=posterior",
            "slots=1000")
        .with(Assignments.parse(List.of(overrides)));
  }

  /** The slots after the time for learning. */
  private static List<SlotRecord> run(Scenario scenario) {
    return Fixtures.run(scenario).stream()
        .filter(slot -> slot.slot() >= LEARNED_BY && slot.score() != null)
        .toList();
  }

  private static int[] quiet(int[] devices) {
    return Arrays.stream(devices).filter(device -> device % 10 != 0).toArray();
  }

  private static double missed(List<SlotRecord> slots) {
    return count(slots, slot -> slot.score().missed()) / count(slots, SlotRecord::senders);
  }

  private static double count(List<SlotRecord> slots, Function<SlotRecord, int[]> devices) {
    return slots.stream().mapToInt(slot -> devices.apply(slot).length).sum();
  }
}
