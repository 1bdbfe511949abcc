package dev.grantfree.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNoException;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.grantfree.api.Simulation;
import dev.grantfree.api.Summary;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
  /** Stored by a run that changed only the clock, the slots, the algorithm and the dashboard. */
  private static final Path DEFAULTS = Release.file("default-scenario.conf");

  @TempDir Path folder;

  @Test
  void everyKeyIsStillReadAndKeepsItsDefault() {
    assertThatNoException().isThrownBy(() -> Simulation.of(DEFAULTS));

    Simulation.of("clock=virtual", "slots=1", "receiver.algorithm=omp").run(folder);
    // The threshold rule may be left to auto; a stored scenario names its own.
    Config then = ConfigFactory.parseFile(DEFAULTS.toFile()).withoutPath("receiver.threshold");
    Config now = ConfigFactory.parseFile(folder.resolve("scenario.conf").toFile());
    assertThat(now.entrySet()).containsAll(then.entrySet());
  }

  @ParameterizedTest
  @CsvSource({
    "clock, real-time virtual",
    "slots, auto unlimited",
    "slot, 500us 1ms 1s 1m 1min 1h 1d",
    "threads, auto",
    "cell.channel, gaussian rayleigh path-loss",
    "cell.pilots, gaussian qpsk unit-modulus",
    "cell.path-loss.power-control, on off true false yes no",
    "traffic.model, bernoulli markov uniform-burst beta-burst periodic trace",
    "traffic.burst.duration, auto 1s",
    "traffic.alarms.every, auto off 1s",
    "traffic.trace.fold, on off",
    "traffic.trace.date-order, auto day-first month-first",
    "traffic.trace.time-unit, auto s ms us ns days",
    "traffic.trace.duplicates, skip keep",
    "receiver.period, auto 2",
    "receiver.sketch-size, auto 8",
    "receiver.layers, auto 4",
    "receiver.sketch, auto gaussian count row-blocks",
    "receiver.threshold, residual fixed",
    "receiver.refit, on off 0 2",
    "receiver.kernel, auto gram direct reference",
    "receiver.overflow, drop-oldest drop-newest backpressure",
    "trainer.enabled, on off",
    "trainer.recipe, fast paper",
    "dashboard.enabled, on off"
  })
  void aKeyTakesTheWordsThatItTook(String key, String words) {
    for (String word : words.split(" ")) {
      assertThatNoException().as(word).isThrownBy(() -> read(key + "=" + word));
    }
    assertThatIllegalArgumentException()
        .as("reading checks the word")
        .isThrownBy(() -> read(key + "=nonsense"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ista",
        "sketched-ista",
        "psista",
        "du-ista",
        "du-sketched-ista",
        "du-psista",
        "fista",
        "amp",
        "omp",
        "covariance",
        "oracle"
      })
  void everyAlgorithmStillDetects(String name) {
    Summary summary =
        Simulation.of(
                Release.file("small.conf"),
                "receiver.algorithm=" + name,
                "receiver.layers=4",
                "receiver.period=" + (name.endsWith("psista") ? 2 : "auto"),
                "receiver.sketch=gaussian",
                "receiver.sketch-size=16",
                "cell.antennas=2")
            .run();
    assertThat(summary.missedDetection().orElseThrow()).isLessThan(1);
  }

  /** With what the words for complex pilots and for traces need beside them. */
  private static void read(String setting) {
    Simulation.of("cell.channel=rayleigh", "traffic.trace.file=" + DEFAULTS, setting);
  }
}
