package dev.grantfree.measure;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.cli.Invocation;
import dev.grantfree.measure.stats.Ratio;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FalseAlarmCheckTest {
  private static final String CELL =
      """
      cell { devices = 100, pilot-length = 32, antennas = 4, channel = rayleigh, snr-db = 20 }
      receiver.algorithm = omp, slots = 100, clock = virtual, dashboard.enabled = off
      trainer.enabled = off
      """;
  private static final String WARNING = "false alarms are clearly over twice receiver.false-alarm";

  @TempDir Path folder;

  /** Slots have 1,000 silent devices, so the rate asked is one false alarm a slot. */
  @ParameterizedTest
  @CsvSource({
    "100, 3, 3, true",
    "100, 2, 2, false",
    // Over twice the rate, but in too few slots, or in only one of them.
    "2, 3, 3, false",
    "100, 400, 1, false",
    "0, 0, 0, false"
  })
  void onlyAClearExcessFails(int slots, int inTheFirst, int inTheOthers, boolean fails) {
    Ratio alarms = Ratio.EMPTY;
    for (int slot = 0; slot < slots; slot++) {
      alarms = alarms.plus(slot == 0 ? inTheFirst : inTheOthers, 1000);
    }

    assertThat(FalseAlarmCheck.fails(alarms, 0.001)).isEqualTo(fails);
  }

  @Test
  void aRunWarnsOnlyWhereAnImpairmentBreaksTheCalibration() {
    Scenario cell = Scenario.parse(CELL);

    assertThat(Run.of(cell).execute().warnings()).isEmpty();
    assertThat(Run.of(cell.with("cell.impairments.frequency-offset", 0.01)).execute().warnings())
        .anyMatch(warning -> warning.startsWith(WARNING));
  }

  @ParameterizedTest
  @ValueSource(strings = {"recovery", "cell"})
  void aStudyNamesThePoint(String mode) throws IOException {
    Path study =
        Files.writeString(
            folder.resolve("study.conf"),
            CELL
                + "study { timed = off, replications = 1, figures = [], grid.cell.impairments.frequency-offset = [0, 0.01] }");
    Path out = folder.resolve("out");

    assertThat(
            Invocation.succeeding("study", study, "--set", "study.mode=" + mode, "--out", out)
                .out())
        .contains(WARNING + " at 1 of 2 points (frequency-offset=0.01: ");
    assertThat(out.resolve("report.html")).content().contains(WARNING);
  }
}
