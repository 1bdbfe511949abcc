package dev.grantfree.release;

import static dev.grantfree.release.Release.FIRST;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNoException;

import com.typesafe.config.ConfigValue;
import dev.grantfree.api.Simulation;
import dev.grantfree.api.Summary;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
  /** Stored by a run that changed only the clock, the slots, the algorithm and the dashboard. */
  private static final String DEFAULTS = "default-scenario.conf";

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void everyKeyIsStillReadAndKeepsItsDefault(Release release) {
    assertThatNoException().isThrownBy(() -> Simulation.of(release.file(DEFAULTS)));

    Simulation.of("clock=virtual", "slots=1", "receiver.algorithm=omp").run(folder);
    Map<String, ConfigValue> then = Release.settings(release.file(DEFAULTS));
    if (release == FIRST) {
      // The threshold rule may be left to auto; a stored scenario names its own.
      then.remove("receiver.threshold");
    }
    assertThat(Release.settings(folder.resolve("scenario.conf"))).containsAllEntriesOf(then);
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
    "dashboard.enabled, on off",
    // The second release added these.
    "cell.channel, cell-free",
    "cell.pilots, dft zadoff-chu",
    "cell.serving-points, all 1",
    "access.scheme, grant-free four-step two-step",
    "access.barring, off auto 0.5",
    "access.detection, ramping 0.5",
    "data.decoding, finite-blocklength uncoded",
    "receiver.sketch, shortlist none",
    "receiver.threshold, auto posterior",
    "receiver.assume.gains, known unknown"
  })
  void aKeyTakesTheWordsThatItTook(String key, String words) {
    for (String word : words.split(" ")) {
      assertThatNoException().as(word).isThrownBy(() -> read(key + "=" + word));
    }
    assertThatIllegalArgumentException()
        .as("reading checks the word")
        .isThrownBy(() -> read(key + "=nonsense"));
  }

  @Test
  void theFftKernelKeepsItsName() {
    Summary summary =
        Simulation.of(
                FIRST.file("small.conf"),
                "cell.channel=rayleigh",
                "cell.pilots=dft",
                "receiver.kernel=fft")
            .run();
    assertThat(summary.json()).containsPattern("\"kernel\" *: *\"fft");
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
        "oracle",
        // The second release added these.
        "vamp",
        "clmp",
        "sbl"
      })
  void everyAlgorithmStillDetects(String name) {
    Summary summary =
        Simulation.of(
                FIRST.file("small.conf"),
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
    Simulation.of("cell.channel=rayleigh", "traffic.trace.file=" + FIRST.file(DEFAULTS), setting);
  }
}
