package dev.grantfree.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.api.Simulation;
import dev.grantfree.cell.observer.RunEvent;
import dev.grantfree.cell.observer.RunInfo;
import dev.grantfree.cli.Invocation;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.testing.SlotRecords;
import dev.grantfree.view.meters.Meters;
import dev.grantfree.view.report.History;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Adds a measure to the list, and looks for it wherever measures are shown. */
class MeasuresTest {
  /** Its value is known beforehand: a quarter. */
  private static final Measure QUARTER =
      Measure.of("quarter", "One in four", "of senders", Measure.Unit.SHARE)
          .overRecoveredSlots(SlotScore::senders, score -> 4.0 * score.senders());

  private static final String SCENARIO =
      "clock = virtual, slots = 30, dashboard.enabled = off, receiver.algorithm = omp\n"
          + "cell { devices = 32, pilot-length = 16 }\n";

  @TempDir Path folder;
  private AutoCloseable added;

  @BeforeEach
  void add() {
    added = Measures.ALL.add(QUARTER);
  }

  @AfterEach
  void remove() throws Exception {
    added.close();
  }

  @Test
  void aNewMeasureIsInARunsSummariesReportAndExpectations() throws IOException {
    Path out = folder.resolve("out");

    String text = Invocation.succeeding("run", file("expect.quarter = 0.3"), "--out", out).out();

    assertThat(text).contains("one in four 25%", "quarter is 0.25 (at most 0.3)");
    assertThat(out.resolve("summary.json")).content().contains("\"quarter\" : 0.25");
    assertThat(out.resolve("scenario.conf")).content().contains("quarter = 0.3");
    assertThat(out.resolve("report.html")).content().contains("One in four</span><strong>25%");
    assertThat(Simulation.of(file("expect.quarter = 0.2")).run().expectationsMet()).isFalse();
    assertThatIllegalArgumentException().isThrownBy(() -> Simulation.of("expect.quarter=2"));
  }

  @Test
  void aNewMeasureIsInTheMetersAndOnTheLivePage() {
    History history =
        new History(
            Scenario.of(), new RunInfo(List.of(0), "gram", OptionalLong.empty(), List.of(), false));
    history.onEvent(new RunEvent.Settled(SlotRecords.onTime(0, 0, 1000)));
    assertThat(history.view().headline().markup()).contains("One in four</span><strong>25%");

    try (Meters meters = new Meters(Scenario.of())) {
      meters.onEvent(new RunEvent.Settled(SlotRecords.onTime(0, 0, 1000)));
      assertThat(meters.scrape().lines())
          .contains(
              "grantfree_measure{cell=\"0\",measure=\"quarter\"} 0.25",
              "grantfree_measure_numerator_total{cell=\"0\",measure=\"quarter\"} 4.0",
              "grantfree_measure_denominator_total{cell=\"0\",measure=\"quarter\"} 16.0");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"recovery", "cell"})
  void aNewMeasureIsInAStudysTableAndFigures(String mode) throws IOException {
    Path out = folder.resolve("out");
    String study =
        "study { timed = off, replications = 1, grid.seed = [1, 2], figures = [{ x = seed, y = quarter }] }";

    Invocation.succeeding("study", file(study), "--set", "study.mode=" + mode, "--out", out);

    assertThat(out.resolve("results.csv")).content().contains("2,quarter,0.25,");
    assertThat(out.resolve("figures/quarter-by-seed.svg")).isNotEmptyFile();
  }

  private Path file(String more) throws IOException {
    return Files.writeString(folder.resolve("given.conf"), SCENARIO + more);
  }

  @Test
  void theSendChanceIsTheMeanOverTheDevicesThatWaited() {
    SlotRecord four = SlotRecords.onTime(0, 0, 1000);
    Tally tally = Tally.of(List.of(Measures.SEND_CHANCE));

    // Four of four waiting devices send, then four of 400, and then nobody waits.
    tally.add(
        new SlotRecord(four.result(), 0, four.senders(), four.packets(), OptionalDouble.of(1)));
    tally.add(
        new SlotRecord(four.result(), 0, four.senders(), four.packets(), OptionalDouble.of(0.01)));
    tally.add(new SlotRecord(four.result(), 0, new int[0], four.packets(), OptionalDouble.of(1)));

    assertThat(tally.sums().valueOrNaN(Measures.SEND_CHANCE)).isCloseTo(8.0 / 404, within(1e-12));
  }
}
