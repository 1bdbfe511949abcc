package dev.grantfree.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.grantfree.cli.Invocation;
import dev.grantfree.core.BadInputException;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.Sums;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.run.Run;
import dev.grantfree.testing.TestCell;
import dev.grantfree.view.meters.Meters;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TrafficClassesTest {
  private static final String CELL =
      """
      clock = virtual, slots = 400, dashboard.enabled = off, trainer.enabled = off
      cell { pilot-length = 12, antennas = 2, channel = rayleigh, snr-db = 3 }
      receiver { algorithm = omp, budget = 2ms }
      traffic.classes {
        meters { devices = 100, model = periodic, periodic.classes = [{ period = 50ms, share = 1 }], deadline = 10s }
        Alarms { devices = 10, activity = 0.1, deadline = 3ms, repetitions = 2, retries = 1, device-queue = 1 }
      }
      """;

  @TempDir Path folder;

  @Test
  void theReceiverIsToldEachClasssLoadAlsoFromAStoredScenario() {
    Scenario scenario = Scenario.parse(Scenario.parse(CELL).render());
    ReceiverBelief belief = TestCell.belief(scenario);

    assertThat(scenario.cell().devices()).isEqualTo(110);
    assertThat(belief.conditions().activity() * belief.relativeActivity(0))
        .isCloseTo(0.2, within(1e-6));
    assertThat(belief.conditions().activity() * belief.relativeActivity(10))
        .isCloseTo(0.02, within(1e-6));
    assertThat(UnusedSettings.of(scenario).warnings()).isEmpty();
  }

  @Test
  void packetsAddUpInEachClassAndTheirRowsGiveTheSummary() throws IOException {
    Path out = folder.resolve("out");
    Invocation.succeeding(
        "run",
        Files.writeString(folder.resolve("a.conf"), CELL + "cells = 2"),
        "--packets",
        "--out",
        out);
    JsonNode summary = new ObjectMapper().readTree(out.resolve("summary.json").toFile());
    List<String[]> rows =
        Files.readAllLines(out.resolve("packets.csv")).stream()
            .skip(1)
            .map(row -> row.split(",", -1))
            .toList();

    assertThat(rows).hasSize(summary.at("/packets/generated").asInt());
    Map.of("meters", 10_000, "Alarms", 3)
        .forEach(
            (name, deadline) -> {
              JsonNode own = summary.at("/classes/" + name);
              List<String[]> all = rows.stream().filter(row -> row[2].equals(name)).toList();
              List<String[]> delivered =
                  all.stream().filter(row -> row[4].equals("delivered")).toList();
              assertThat(all).hasSize(own.at("/packets/generated").asInt());
              for (String outcome : List.of("delivered", "abandoned", "pending")) {
                assertThat(all)
                    .filteredOn(row -> row[4].equals(outcome))
                    .hasSize(own.at("/packets/" + outcome).asInt());
              }
              assertThat(
                      delivered.stream()
                              .filter(row -> Double.parseDouble(row[6]) <= deadline)
                              .count()
                          / (double) all.size())
                  .isCloseTo(own.at("/in_time").asDouble(), within(1e-9));
              assertThat(
                      delivered.stream()
                          .mapToInt(row -> Integer.parseInt(row[5]))
                          .average()
                          .orElseThrow())
                  .isCloseTo(own.at("/transmissions_per_packet").asDouble(), within(1e-9));
              assertThat(meanAge(delivered))
                  .isCloseTo(own.at("/age_ms").asDouble(), withinPercentage(2));
            });
    int senders =
        Files.readAllLines(out.resolve("slots.csv")).stream()
            .skip(1)
            .mapToInt(row -> Integer.parseInt(row.split(",")[3]))
            .sum();
    assertThat(rows.stream().mapToInt(row -> Integer.parseInt(row[5])).sum())
        .isCloseTo(senders, within(6));
    assertThat(summary.at("/classes/Alarms/packets/abandoned").asInt()).isPositive();
    assertThat(out.resolve("report.html")).content().contains("<td>Alarms</td>");
  }

  @Test
  void aStudySearchesForTheCapacityOfOneClassUnderTheLimitOfAnother() throws IOException {
    Path study =
        Files.writeString(
            folder.resolve("a.conf"),
            CELL
                + """
        slots = 250, traffic.classes.Alarms.device-queue = 8, expect.classes.Alarms.in-time = 0.6
        study { replications = 1, capacity { key = traffic.classes.meters.devices, from = 10, to = 1000, precision = 1 } }
        """);

    Invocation.succeeding("study", study, "--out", folder.resolve("out"));

    assertThat(folder.resolve("out/results.csv"))
        .content()
        .containsPattern(",capacity,[1-5]?\\d\\d,")
        .contains("Alarms/age-ms", "meters/in-time");
    assertThat(folder.resolve("out/report.html")).content().contains("classes.Alarms.in-time");
  }

  @Test
  void eachClassHasMeters() {
    try (Meters meters = new Meters(Scenario.parse(CELL))) {
      Sums sums = Run.of(Scenario.parse(CELL)).observedBy(meters).execute().total().sums();

      assertThat(meters.scrape())
          .contains(
              "measure=\"Alarms/in-time\"} "
                  + sums.valueOrNaN(Measures.find("Alarms/in-time").orElseThrow()));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "traffic.classes.x.activity = 0.1 | traffic.classes.x.devices needs a value",
        "traffic.classes.meters.dedline = 1s | the nearest is traffic.classes.meters.deadline",
        "traffic.classes.meters.retries = -1 | traffic.classes.meters.retries must be",
        "traffic.classes.\"=a,b\".devices = 1 | a name is a letter",
        "traffic.classes.x = 3 | traffic.classes.x must be a block",
        "traffic.classes.meters.changes = [{ at-slot = 1, budget = 1ms }] | belongs in traffic.changes",
        "expect.classes.alarm.in-time = 1 | the nearest is expect.classes.Alarms",
        "expect.classes.Alarms.on-time = 1 | the nearest is expect.classes.Alarms.in-time",
        "traffic.classes.x.devices = 1, expect.classes.x.in-time = 1 | needs traffic.classes.x.deadline"
      })
  void aMistakeIsNamed(String settings, String cause) {
    assertThatThrownBy(() -> Scenario.parse(CELL + settings))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cell.devices = 7",
        "traffic.classes.Alarms.markov.on-slots = 3",
        "traffic.model = markov, traffic.classes.Alarms.model = bernoulli",
        "data.combining = chase",
        "receiver.stateful = on"
      })
  void aSettingWithNoEffectGetsAWarning(String setting) {
    assertThat(UnusedSettings.of(Scenario.parse(CELL + setting)).warnings())
        .singleElement()
        .asString()
        .contains(setting.split(" ")[0] + " has no effect");
  }

  /** By sampling each device's age in the middle of each millisecond. */
  private static double meanAge(List<String[]> delivered) {
    return delivered.stream()
        .collect(Collectors.groupingBy(row -> row[0] + " " + row[1]))
        .values()
        .stream()
        .flatMapToDouble(
            rows ->
                IntStream.range(0, 4000)
                    .mapToDouble(tenth -> tenth / 10.0)
                    .flatMap(
                        time ->
                            rows.stream()
                                .filter(
                                    row ->
                                        Integer.parseInt(row[3]) + Double.parseDouble(row[6])
                                            <= time)
                                .mapToDouble(row -> time - Integer.parseInt(row[3]))
                                .min()
                                .stream()))
        .average()
        .orElseThrow();
  }
}
