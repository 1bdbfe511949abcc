package dev.grantfree.view.dashboard;

import static dev.grantfree.view.dashboard.Waiting.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.grantfree.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PrometheusTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  // A queue of one slot and a slow receiver, so that every kind of counter moves.
  private static final String[] BUSY_CELLS = {
    "cells=2",
    "trainer.every=200ms",
    "traffic.retries=0",
    "receiver.layers=6",
    "receiver.period=1",
    "receiver.cost.overhead=1200us",
    "receiver.queue=1"
  };

  @TempDir Path folder;

  @Test
  void promtoolAcceptsTheConfigAndItsRules() throws Exception {
    assertThat(promtool("", "check", "config", "dashboards/prometheus/prometheus.yml"))
        .contains("4 rules found");
  }

  @Test
  void eachAlertFiresForAFailingCellAndNoneForAHealthyOne() throws Exception {
    assertThat(promtool("", "test", "rules", "src/test/resources/prometheus/alerts-test.yml"))
        .contains("SUCCESS");
  }

  @Test
  void promtoolAcceptsTheMetricsAndTheFinalCountersEqualTheSummary() throws Exception {
    LiveRun run = new LiveRun(folder, BUSY_CELLS);
    try (run) {
      eventually(
          () ->
              assertThat(
                      sum(
                          Http.get(run.address().resolve("/metrics")).body(),
                          "trainer_rounds_total"))
                  .isPositive());
    }
    String metrics = run.lastScrape();
    JsonNode summary = JSON.readTree(folder.resolve("summary.json").toFile());

    for (String outcome : List.of("on_time", "late", "dropped", "failed")) {
      assertThat(sum(metrics, "slots_total", outcome))
          .as(outcome)
          .isEqualTo(summary.at("/slots/" + outcome).doubleValue());
    }
    for (String outcome : List.of("generated", "delivered", "abandoned", "pending")) {
      assertThat(sum(metrics, "packets", outcome))
          .as(outcome)
          .isEqualTo(summary.at("/packets/" + outcome).doubleValue());
    }
    assertThat(sum(metrics, "slots_total", "dropped")).isPositive();
    assertThat(sum(metrics, "missed_detections_total") / sum(metrics, "senders_total"))
        .isEqualTo(summary.path("missed_detection").doubleValue());
    assertThat(sum(metrics, "false_alarms_total") / sum(metrics, "silent_devices_total"))
        .isEqualTo(summary.path("false_alarm").doubleValue());
    assertThat(sum(metrics, "trainer_rounds_total"))
        .isEqualTo(summary.at("/trainer/rounds").doubleValue());
    assertThat(promtool(metrics, "check", "metrics")).isEmpty();
  }

  @Test
  void everyGrafanaQueryGetsDataFromAPrometheusThatScrapesARun() throws IOException {
    Path program = Programs.find("prometheus");
    List<String> queries = grafanaQueries();
    assertThat(queries).hasSizeGreaterThan(30);

    try (LiveRun run = new LiveRun(folder.resolve("run"), BUSY_CELLS);
        Prometheus prometheus = new Prometheus(program, folder, run.address())) {
      for (String query : queries) {
        eventually(
            () ->
                assertThat(prometheus.values(query))
                    .as(query)
                    .isNotEmpty()
                    .allMatch(Double::isFinite));
      }
    }
  }

  /** The panels' and the variables' queries, as Grafana would send them with all cells picked. */
  private static List<String> grafanaQueries() throws IOException {
    List<String> queries = new ArrayList<>();
    try (Stream<Path> files = Files.list(Path.of("dashboards/grafana/dashboards"))) {
      for (Path file : files.toList()) {
        JsonNode dashboard = JSON.readTree(file.toFile());
        queries.addAll(dashboard.findValuesAsText("expr"));
        for (JsonNode variable : dashboard.at("/templating/list")) {
          if (variable.path("type").asText().equals("query")) {
            queries.add(
                variable
                    .path("query")
                    .asText()
                    .replaceFirst("label_values\\((\\w+), (\\w+)\\)", "$1{$2!=\"\"}"));
          }
        }
      }
    }
    return queries.stream()
        .map(query -> query.replace("$cell", ".*").replace("$__rate_interval", "1m"))
        .toList();
  }

  /** The sum of the series that start with {@code name} and hold each of {@code words}. */
  private static double sum(String metrics, String name, String... words) {
    return metrics
        .lines()
        .filter(
            line ->
                line.startsWith("grantfree_" + name) && Stream.of(words).allMatch(line::contains))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .reduce(Double::sum)
        .orElseThrow();
  }

  private static String promtool(String input, String... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(Programs.find("promtool").toString()));
    command.addAll(List.of(arguments));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    try (var in = process.outputWriter(UTF_8)) {
      in.write(input);
    }
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}
