package dev.grantfree.cell.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.typesafe.config.Config;
import dev.grantfree.cell.Cells;
import dev.grantfree.cli.Invocation;
import dev.grantfree.compare.Comparison;
import dev.grantfree.io.config.ConfigFile;
import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.PacketTotals;
import dev.grantfree.measure.Sums;
import dev.grantfree.measure.Totals;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.RandomAccessSettings;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.traffic.Arrivals;
import dev.grantfree.traffic.Timetable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@link Cells#run} holds that both sums stay exact. */
@Timeout(120)
class RandomAccessTest {
  private static final Path RACH = Path.of("simulation/rach.conf");

  @TempDir Path folder;

  @Test
  void aboutAThirdOfTheBetaBurstGetsThrough() {
    PacketTotals packets = rach("slots=11000");
    assertThat(packets.generated()).isEqualTo(30_000);
    assertThat(packets.deliveredShare().orElseThrow()).isBetween(0.29, 0.34);
    assertThat(packets.accessDelay().mean().orElseThrow() / 1e6).isCloseTo(70, within(5.0));
    assertThat(1 + packets.retries().mean().orElseThrow()).isCloseTo(3.4, within(0.2));
  }

  @ParameterizedTest
  @CsvSource({"traffic.model=uniform-burst, 30000, 29", "cell.devices=10000, 10000, 35"})
  void aLighterBurstGetsThroughWhole(String setting, long devices, double millis) {
    PacketTotals packets = rach(setting);
    assertThat(packets.delivered()).isEqualTo(devices);
    assertThat(packets.accessDelay().mean().orElseThrow() / 1e6).isCloseTo(millis, within(1.5));
  }

  @Test
  void aRunsCollisionsFollowTheBinomialLaw() {
    Totals total =
        Cells.run(
                Cells.setup(
                    "access.scheme=two-step",
                    "access.period=1ms",
                    "access.preambles=8",
                    "access.tries=1",
                    "access.detection=1",
                    "slots=4000"))
            .total();
    double other = 1 - 0.05 / 8;
    double alone = Math.pow(other, 127);
    assertThat(total.sums().valueOrNaN(Measures.COLLISIONS))
        .isCloseTo(1 - other * alone - 128 * (1 - other) * alone, within(0.008));
    assertThat(total.sums().valueOrNaN(Measures.UNANSWERED)).isCloseTo(1 - alone, within(0.012));
  }

  @ParameterizedTest
  @CsvSource({"1, 7", "5, 2"})
  void aPacketWaitsForAnOpportunityAndForTheWindowWhateverTheSlot(int slotMillis, long born) {
    Timetable one =
        (seed, device, from) -> device == 9 ? Cells.arrivalsAt(from, born) : Arrivals.NONE;
    RunSetup deaf =
        Cells.setup(
            "access.scheme=four-step",
            "slot=" + slotMillis + "ms",
            "access.detection=0",
            "access.backoff=0",
            "access.tries=3");
    Cells.Log log = Cells.run(Cells.with(deaf, Cells.following(one)));
    assertThat(
            log.slots().stream()
                .filter(slot -> slot.senders().length > 0)
                .map(slot -> slot.slot() * slotMillis))
        .containsExactly(10L, 20L, 30L);
    assertThat(log.total().packets().abandoned()).isOne();
  }

  @Test
  void barringGetsASwampingBurstThrough() {
    String[] burst = {
      "cell.devices=3000", "traffic.burst.duration=500ms", "slots=2500", "access.barring=off"
    };
    assertThat(rach(burst).deliveredShare().orElseThrow()).isLessThan(0.4);
    burst[3] = "access.barring=auto";
    assertThat(rach(burst).deliveredShare().orElseThrow()).isGreaterThan(0.98);
  }

  @Test
  void aRunHasNoPilotsModelsOrReceiverFiguresAndCanBeCompared() throws IOException {
    Path out = folder.resolve("out");
    // The pilots of this cell would not fit in any heap.
    String text =
        Invocation.succeeding(
                "run",
                RACH,
                "--out",
                out,
                "--set",
                "slots=1000",
                "--set",
                "traffic.burst.duration=500ms",
                "--set",
                "cell.devices=500",
                "--set",
                "cell.pilot-length=100000",
                "--set",
                "cell.antennas=1024",
                "--set",
                "cell.channel=path-loss",
                "--set",
                "access.barring=0.5",
                "--set",
                "dashboard.enabled=off")
            .out();
    assertThat(text)
        .contains("four-step", "collisions", "send chance 50%", "cell.antennas has no effect")
        .doesNotContain("NMSE", "on time", "du-psista");
    JsonNode summary = new ObjectMapper().readTree(out.resolve("summary.json").toFile());
    assertThat(
            List.of(
                "/on_time",
                "/nmse_db",
                "/missed_detection",
                "/false_alarm",
                "/latency_ms/p99",
                "/recovery_ms/p50"))
        .allMatch(field -> summary.at(field).isNull());
    assertThat(summary.path("collisions").asDouble()).isPositive();
    assertThat(out.resolve("models")).isEmptyDirectory();
    assertThat(out.resolve("report.html"))
        .content()
        .contains("500 devices on 54 preambles", "Unanswered</span>")
        .doesNotContain("NMSE</span>", "Configurations used");
    assertThat(Comparison.of(List.of(out)).page())
        .contains("Collisions, over time", "Send chance, over time");
  }

  @Test
  void aLogIsReplayedToItsLastPacket() {
    Scenario scenario =
        Scenario.load(
            Optional.of(Path.of("simulation/trace.conf")),
            List.of(
                "clock=virtual",
                "dashboard.enabled=off",
                "access.scheme=two-step",
                "access.barring=0.1",
                "traffic.trace.copies=2"));
    PacketTotals packets = Run.of(scenario).execute().total().packets();
    assertThat(packets.delivered()).isPositive().isEqualTo(packets.generated());
  }

  @Test
  void opportunitiesMustFallOnSlots() {
    assertThatThrownBy(() -> Scenario.of("access.scheme=four-step", "slot=2ms"))
        .hasMessageContaining("access.period must be a whole number of slots");
  }

  @Test
  void aStudyHasTheMeasuresOfPreamblesAndNoneOfAReceiver() throws IOException {
    Path study =
        Files.writeString(
            folder.resolve("study.conf"),
            "slots = 50, cell.devices = 64, study { mode = cell, replications = 1, grid.access.scheme = [four-step, two-step] }");
    assertThat(Invocation.succeeding("study", study, "--out", folder.resolve("out")).out())
        .contains("Collisions")
        .doesNotContain("Send chance", "too few silent scores");
    assertThat(folder.resolve("out/results.csv"))
        .content()
        .contains("two-step,on-time,,", "two-step,unanswered,0.");
  }

  private static PacketTotals rach(String... settings) {
    Scenario scenario = Scenario.load(Optional.of(RACH), List.of(settings));
    return Run.of(scenario.with("dashboard.enabled", "off")).execute().total().packets();
  }

  @Test
  void idleTimeAroundABurstChangesNeitherCollisionsNorTheSendChance() {
    Scenario burst =
        Scenario.load(
            Optional.of(RACH),
            List.of(
                "dashboard.enabled=off",
                "cell.devices=1500",
                "traffic.burst.duration=200ms",
                "access.barring=auto",
                "slots=1500"));
    Totals brief = Run.of(burst).execute().total();
    Sums longer = Run.of(burst.with("slots", 6000)).execute().total().sums();

    assertThat(brief.packets().pending()).isZero();
    for (Measure measure : List.of(Measures.COLLISIONS, Measures.SEND_CHANCE)) {
      assertThat(longer.value(measure)).isEqualTo(brief.sums().value(measure));
    }
    assertThat(longer.valueOrNaN(Measures.COLLISIONS)).isGreaterThan(0.05);
  }

  @Test
  void unusedOpportunitiesCountDuringABurst() {
    Scenario sparse =
        Scenario.load(
            Optional.of(RACH),
            List.of(
                "dashboard.enabled=off",
                "cell.devices=1",
                "access.detection=1",
                "traffic.burst={at-slot=100, duration=200ms}",
                "slots=500"));

    assertThat(Run.of(sparse).execute().total().sums().of(Measures.COLLISIONS).denominator())
        .isEqualTo(40 * 54);
  }

  @Test
  void theFastTwoStepVariantHasAGrantForEveryPreamble() {
    Config variant =
        ConfigFile.read(Path.of("simulation/studies/three-schemes.conf"))
            .getConfig("study.variants.\"Two-step, fast\"");
    RandomAccessSettings procedure = Scenario.from(variant).access().procedure();

    assertThat(procedure.grants()).isGreaterThanOrEqualTo(procedure.preambles());
  }
}
