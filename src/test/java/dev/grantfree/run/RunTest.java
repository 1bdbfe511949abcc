package dev.grantfree.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.grantfree.cell.observer.LiveControls;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.PacketTotals;
import dev.grantfree.measure.Rings;
import dev.grantfree.measure.Totals;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(240)
class RunTest {
  private static final Scenario SMALL =
      Scenario.of(
          "clock=virtual",
          "slots=400",
          "cell.devices=128",
          "cell.pilot-length=64",
          "receiver.period=1",
          "receiver.layers=8",
          "dashboard.enabled=off");

  @TempDir Path temp;

  @Test
  void oneSeedWritesTheSameSlotsOnAnyNumberOfThreadsTrainerIncluded() throws IOException {
    Scenario drifting =
        SMALL
            .with("cells", 3)
            .with("trainer.every", "100ms")
            .with("receiver.cost.overhead", "1.3ms")
            .with(
                "traffic.changes", "[{at-slot=50, noise-variance=0.2}, {at-slot=200, budget=3ms}]");

    RunSummary first = Run.of(drifting.with("threads", 1)).into(temp.resolve("one")).execute();
    Run.of(drifting.with("threads", 4)).into(temp.resolve("four")).execute();

    assertThat(first.total().trainerRounds()).isEqualTo(9);
    assertThat(first.total().slots().dropped()).isPositive();
    assertThat(Files.readAllLines(temp.resolve("one/slots.csv"))).hasSize(1201);
    assertThat(temp.resolve("four/slots.csv"))
        .hasSameBinaryContentAs(temp.resolve("one/slots.csv"));
    assertThat(temp.resolve("one").toFile().list())
        .containsExactlyInAnyOrder(
            "slots.csv", "summary.json", "scenario.conf", "report.html", "models");
  }

  @Test
  void anInterruptBeforeTheCellsStartEndsTheRunAsAStopWould() {
    RunSummary summary =
        Run.of(SMALL.with("slots", 1_000_000))
            .execute(trained -> Thread.currentThread().interrupt());

    assertThat(Thread.interrupted()).isTrue();
    assertThat(summary.complete()).isFalse();
  }

  @Test
  void cellsRunApartAndSentAsJsonMergeToTheWholeRun() throws IOException {
    Run run = Run.of(SMALL.with("cells", 3));
    ObjectMapper json = new ObjectMapper();

    RunSummary whole = run.execute();
    RunSummary sent =
        json.readValue(
            json.writeValueAsString(run.onlyCells(List.of(1)).execute()), RunSummary.class);
    RunSummary merged = run.onlyCells(List.of(2, 0)).execute().plus(sent);

    assertThat(merged.total()).usingRecursiveComparison().isEqualTo(whole.total());
    assertThat(whole.cells())
        .extracting(cell -> cell.totals().sums().of(Measures.NMSE_DB).denominator())
        .doesNotHaveDuplicates();
  }

  @Test
  void theRowsAddUpToTheSummaryAndTheSavedScenarioRepeatsThem() throws IOException {
    Run.of(SMALL.with("seed", 5).with("traffic.retries", 0)).into(temp.resolve("first")).execute();
    Run.of(Scenario.load(Optional.of(temp.resolve("first/scenario.conf")), List.of()))
        .into(temp.resolve("again"))
        .execute();

    JsonNode summary = new ObjectMapper().readTree(temp.resolve("first/summary.json").toFile());
    Path rows = temp.resolve("first/slots.csv");
    for (String count : List.of("generated", "delivered", "abandoned")) {
      assertThat(sum(rows, count))
          .isPositive()
          .isEqualTo(summary.at("/packets/" + count).asDouble());
    }
    assertThat(sum(rows, "missed") / sum(rows, "senders"))
        .isEqualTo(summary.get("missed_detection").asDouble());
    assertThat(10 * Math.log10(sum(rows, "error_energy") / sum(rows, "signal_energy")))
        .isCloseTo(summary.get("nmse_db").asDouble(), within(1e-4));
    assertThat(temp.resolve("again/slots.csv")).hasSameBinaryContentAs(rows);
  }

  @Test
  void aFigureWithNoSamplesIsNull() throws IOException {
    Scenario hopeless = SMALL.with("receiver.budget", "1us");

    JsonNode summary =
        new ObjectMapper().readTree(SummaryJson.of(hopeless, Run.of(hopeless).execute()));

    assertThat(
            List.of(
                "/nmse_db",
                "/missed_detection",
                "/false_alarm",
                "/latency_ms/p99",
                "/access_delay_ms/mean"))
        .allMatch(figure -> summary.at(figure).isNull());
    assertThat(summary.at("/slots/dropped").asInt()).isEqualTo(400);
    assertThat(summary.get("warnings")).isNotEmpty();
  }

  @Test
  void farDevicesAreMissedMoreOftenThanNearOnes() {
    Scenario ring =
        SMALL.with("cell.channel", "path-loss").with("cell.path-loss.outer-radius-m", 2000);

    Totals total = Run.of(ring).execute().total();

    List<Rings.Band> bands = total.byDistance();
    assertThat(bands.stream().mapToLong(Rings.Band::missed).sum())
        .isEqualTo((long) total.sums().of(Measures.MISSED_DETECTION).numerator());
    assertThat(bands.get(7).missedDetection().orElseThrow())
        .isGreaterThan(bands.get(1).missedDetection().orElseThrow());
  }

  @Test
  void liveChangesAreRecordedInTheFolder() {
    LiveControls controls = new LiveControls();
    controls.setBudget(Duration.ofNanos(2_500_000));

    Run.of(SMALL).controlledBy(controls).into(temp).execute();

    assertThat(temp.resolve("changes.csv"))
        .hasContent("cell,slot,setting,value\n0,0,budget,2.5ms\n");
  }

  @Test
  void theTschTraceIsDeliveredInFull() {
    Scenario trace =
        Scenario.of(
            "clock=virtual",
            "cell.devices=128",
            "cell.pilot-length=64",
            "receiver.period=1",
            "receiver.layers=8",
            "dashboard.enabled=off",
            "trainer.enabled=off",
            "traffic.model=trace",
            "traffic.trace.speed-up=100",
            "traffic.trace.file=" + SharedData.file("traces/tum_tsch_high_load.json"));

    PacketTotals packets = Run.of(trace).execute().total().packets();

    assertThat(packets.generated()).isEqualTo(6481);
    assertThat(packets.pending()).isZero();
    assertThat(packets.deliveredShare().orElseThrow()).isGreaterThan(0.99);
  }

  private static double sum(Path csv, String column) throws IOException {
    List<String> lines = Files.readAllLines(csv);
    int index = List.of(lines.get(0).split(",")).indexOf(column);
    return lines.stream()
        .skip(1)
        .mapToDouble(line -> Double.parseDouble(line.split(",")[index]))
        .sum();
  }
}
