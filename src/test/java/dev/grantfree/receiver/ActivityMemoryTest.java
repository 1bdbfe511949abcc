package dev.grantfree.receiver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.adapt.Fixtures;
import dev.grantfree.core.Matrix;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.Sums;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.testing.TestCell;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ActivityMemoryTest {
  private static final String CELL =
      """
      clock = virtual, dashboard.enabled = off, trainer.enabled = off, slots = 400
      cell { devices = 100, pilot-length = 12, antennas = 4, channel = rayleigh, snr-db = 0 }
      traffic { model = markov, alarms.every = off, retries = 0 }
      receiver { budget = 1ms, false-alarm = 0.01, layers = 6, period = 1, threshold = posterior }
      """;
  private static final Matrix SILENCE = Matrix.zeros(12, 4, true);

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4})
  void thePriorIsThatOfTheMarkovChain(int age) {
    ReceiverBelief belief = TestCell.belief(Scenario.parse(CELL + "receiver.false-alarm = 1e-9"));
    ActivityMemory memory = new ActivityMemory();
    memory.decided(belief, 10, 12, new int[] {3}, any -> true);
    double begin = 0.05 / 5 / 0.95;
    double[] on = {1, 0};
    for (int slot = 0; slot < age; slot++) {
      Arrays.setAll(on, i -> 0.8 * on[i] + begin * (1 - on[i]));
    }

    SlotPrior prior = memory.prior(belief, 10 + age, SILENCE);

    assertThat(probability(prior, 3)).isCloseTo(on[0], within(0.02));
    assertThat(probability(prior, 4)).isCloseTo(on[1], within(0.002));
  }

  @Test
  void theReceiverExpectsRepetitionsUntilItsAcknowledgementAndThenARetry() {
    ReceiverBelief belief =
        TestCell.belief(
            Scenario.parse(
                CELL
                    + "traffic { model = bernoulli, activity = 0.025, retries = 1, backoff = 4 }, access.repetitions = 4, receiver.false-alarm = 1e-9"));
    ActivityMemory memory = new ActivityMemory();
    memory.decided(belief, 10, 12, new int[] {3, 4}, device -> device == 3);
    IntFunction<List<Long>> expected =
        device ->
            LongStream.range(11, 25)
                .filter(slot -> probability(memory.prior(belief, slot, SILENCE), device) > 0.2)
                .boxed()
                .toList();

    assertThat(expected.apply(3)).containsExactly(11L);
    assertThat(expected.apply(4)).containsExactly(11L, 12L, 13L, 16L, 17L, 18L, 19L);
  }

  @Test
  void aFalseAlarmIsNotExpectedForEver() {
    ReceiverBelief belief =
        TestCell.belief(
            Scenario.parse(
                CELL
                    + "traffic { model = bernoulli, retries = 3, backoff = 1 }, receiver { memory = on, false-alarm = 1e-9 }"));
    ActivityMemory memory = new ActivityMemory();
    memory.decided(belief, 10, 12, new int[] {3}, any -> false);
    assertThat(probability(memory.prior(belief, 13, SILENCE), 3)).isGreaterThan(0.5);

    memory.decided(belief, 13, 15, new int[] {3}, any -> false);

    assertThat(probability(memory.prior(belief, 16, SILENCE), 3)).isLessThan(0.06);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"du-psista", "amp", "vamp", "covariance", "omp", "fista", "gibbs", "genie"})
  void eachDetectorThatTakesAPriorMissesFewerAtTheFalseAlarmsAsked(String algorithm) {
    Scenario remembering = Scenario.parse(CELL).with("receiver.algorithm", algorithm);

    Sums with = sums(remembering);

    assertThat(with.valueOrNaN(Measures.MISSED_DETECTION))
        .isLessThan(
            0.8
                * sums(remembering.with("receiver.memory", "off"))
                    .valueOrNaN(Measures.MISSED_DETECTION));
    assertThat(with.valueOrNaN(Measures.FALSE_ALARM)).isBetween(0.005, 0.02);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "on"})
  void withBernoulliTrafficItChangesNothing(String memory) {
    Scenario scenario = Scenario.parse(CELL + "traffic.model = bernoulli, slots = 100");

    assertThat(errors(scenario.with("receiver.memory", memory)))
        .isEqualTo(errors(scenario.with("receiver.memory", "off")));
  }

  @Test
  void aRunRepeatsOnAnyNumberOfThreads() {
    Scenario scenario =
        Scenario.parse(
            CELL
                + "slots = 150, receiver.budget = 3ms, access.repetitions = 2, traffic { activity = 0.02, retries = 2 }, data { symbols = 20, payload-bits = 30, combining = chase }");

    assertThat(errors(scenario.with("threads", 3))).isEqualTo(errors(scenario.with("threads", 1)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "traffic.alarms { every = 40ms, share = 0.3, spread = 5ms }",
        "receiver { budget = 2ms, cost.overhead = 1.8ms, queue = 1 }",
        "cell.snr-db = 50",
        "cell { max-delay = 1, subcarriers = 6, multipath.profile = tdl-c, antennas = 16, snr-db = -6 }"
      })
  void stormsLostSlotsAndOtherRadiosAreNoWorseForIt(String settings) {
    Scenario remembering = Scenario.parse(CELL + settings).with("receiver.algorithm", "psista");

    Sums with = sums(remembering);
    Sums without = sums(remembering.with("receiver.memory", "off"));

    assertThat(with.valueOrNaN(Measures.MISSED_DETECTION))
        .isLessThan(without.valueOrNaN(Measures.MISSED_DETECTION) + 0.005);
    assertThat(with.valueOrNaN(Measures.FALSE_ALARM))
        .isLessThan(Math.max(0.02, 1.2 * without.valueOrNaN(Measures.FALSE_ALARM)));
  }

  private static double probability(SlotPrior prior, int device) {
    return 1 / (1 + 19 * Math.exp(-prior.logOdds()[device]));
  }

  private static Sums sums(Scenario scenario) {
    return Run.of(scenario).execute().total().sums();
  }

  private static List<Double> errors(Scenario scenario) {
    return Fixtures.run(scenario).stream()
        .map(slot -> slot.score().errorEnergy() + slot.packets().delivered())
        .toList();
  }
}
