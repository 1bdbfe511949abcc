package dev.grantfree.adapt.trainer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.adapt.Fixtures;
import dev.grantfree.receiver.BelievedTraffic;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.SlotSequence;
import dev.grantfree.testing.TestCell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpellsTest {
  private static final String CELL =
      "cell { devices = 100, pilot-length = 4 }, traffic.alarms.every = off, receiver { algorithm = omp, memory = on }\n";

  /** A chain with spells of T slots has the persistence 1 − 1 / (T · (1 − activity)). */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "model = bernoulli | model = markov | 0.79",
        "model = markov | model = markov, markov.on-slots = 2 | 0.47",
        "model = markov | model = bernoulli | 0",
        "model = bernoulli | model = bernoulli, busy.devices = 0.1 | 0"
      })
  void theTruePersistenceReplacesTheOneBelieved(String believed, String truth, double persistence) {
    Scenario real = Scenario.parse(CELL + "traffic { " + truth + " }");
    SlotSequence slots = new SlotSequence(real, TestCell.uplink(real), false);
    List<DecidedSlot> round =
        IntStream.range(0, 1000)
            .mapToObj(slot -> new DecidedSlot(slot, slots.slot(slot).senders(), null))
            .toList();

    BelievedTraffic learned =
        Spells.revise(
            TestCell.belief(Scenario.parse(CELL + "traffic { " + believed + " }")), round);

    assertThat(learned.groups().get(0).persistence()).isCloseTo(persistence, within(0.05));
  }

  @Test
  void aRunLearnsTheSpellsOfALog(@TempDir Path folder) throws IOException {
    Scenario chain = Scenario.parse(CELL + "traffic.model = markov");
    SlotSequence slots = new SlotSequence(chain, TestCell.uplink(chain), false);
    StringBuilder log = new StringBuilder("time,device\n");
    for (int slot = 0; slot < 900; slot++) {
      for (int device : slots.slot(slot).senders()) {
        log.append(slot).append(",d").append(device).append('\n');
      }
    }
    Scenario replay =
        Scenario.parse(
            """
        clock = virtual, slot = 1s, trainer.every = 200s, dashboard.enabled = off
        cell { devices = 100, pilot-length = 12, antennas = 4, channel = rayleigh, snr-db = 0 }
        receiver { algorithm = amp, layers = 8, budget = 1s, false-alarm = 0.01 }
        traffic { model = trace, retries = 0, trace { time-unit = s, file = "%s" } }
        """
                .formatted(Files.writeString(folder.resolve("log.csv"), log)));
    ToIntFunction<Scenario> missed =
        scenario ->
            Fixtures.run(scenario).stream()
                .filter(slot -> slot.slot() > 300)
                .mapToInt(slot -> slot.score().missed().length)
                .sum();

    assertThat(missed.applyAsInt(replay))
        .isLessThan(missed.applyAsInt(replay.with("receiver.memory", "off")) * 3 / 4);
  }
}
