package dev.grantfree.release;

import static dev.grantfree.release.Release.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.cli.Main;
import dev.grantfree.testing.ChildJvm;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Watches, steers and stops an endless run in a process of its own, as a user's script would. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs SIGTERM")
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DashboardTest {
  private final HttpClient client = HttpClient.newHttpClient();

  @TempDir Path folder;
  private Process run;
  private URI address;

  /** The second release's scenario has every metric of the first's, so one process serves both. */
  @BeforeEach
  void start() throws IOException {
    run =
        ChildJvm.of(
                List.of(),
                Main.class,
                List.of(
                    "run",
                    SECOND.file("small.conf").toString(),
                    "--set=slots=unlimited",
                    "--set=dashboard.enabled=on",
                    "--set=dashboard.port=0",
                    "--out=" + folder))
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
  }

  @AfterEach
  void kill() throws InterruptedException {
    run.destroyForcibly().waitFor();
  }

  @Test
  void routesMetricsChangesAndTheStatusOnSigtermAreAsReleased() throws Exception {
    String announced =
        run.errorReader().lines().filter(l -> l.startsWith("Dashboard: ")).findFirst().orElse("");
    address = URI.create(announced.replace("Dashboard: ", ""));
    awaitSlots();

    assertThat(answer(get("/"))).startsWith("200 text/html");
    assertThat(answer(get("/state"))).startsWith("200 application/json");
    assertThat(answer(get("/metrics"))).startsWith("200 text/plain; version=0.0.4");
    assertThat(get("/missing").statusCode()).isEqualTo(404);
    assertThat(get("/control").statusCode()).isEqualTo(405);
    assertThat(control("{}")).isEqualTo(400);
    List<String> metrics = get("/metrics").body().lines().map(DashboardTest::withoutValue).toList();
    for (Release release : Release.values()) {
      assertThat(metrics).containsAll(release.lines("metrics.txt"));
    }

    assertThat(control("{\"budget_ms\": 2.5}")).isEqualTo(200);
    assertThat(control("{\"activity\": 0.1}")).isEqualTo(200);
    assertThat(control("{\"alarm_storm\": true}")).isEqualTo(200);
    Path changes = folder.resolve("changes.csv");
    while (!Files.exists(changes) || Files.readAllLines(changes).size() < 4) {
      get("/metrics");
    }

    run.toHandle().destroy();
    assertThat(run.waitFor()).isEqualTo(143);
    assertThat(Release.json(folder.resolve("summary.json")).get("complete")).hasToString("false");
    for (Release release : Release.values()) {
      assertThat(withoutSlots(changes))
          .startsWith("cell,slot,setting,value")
          .containsExactlyInAnyOrderElementsOf(withoutSlots(release.file("changes.csv")));
    }
  }

  private void awaitSlots() throws Exception {
    String metrics;
    do {
      metrics = get("/metrics").body();
    } while (metrics.lines().noneMatch(line -> line.matches("grantfree_slots_total\\S+ [1-9].*")));
  }

  private HttpResponse<String> get(String path) throws Exception {
    return send(HttpRequest.newBuilder(address.resolve(path)));
  }

  private int control(String json) throws Exception {
    HttpRequest.Builder request = HttpRequest.newBuilder(address.resolve("/control"));
    return send(request.POST(HttpRequest.BodyPublishers.ofString(json))).statusCode();
  }

  private HttpResponse<String> send(HttpRequest.Builder request) throws Exception {
    return client.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  private static String answer(HttpResponse<String> response) {
    return response.statusCode() + " " + response.headers().firstValue("Content-Type").orElse("");
  }

  private static String withoutValue(String line) {
    return line.startsWith("#") ? line : line.substring(0, line.lastIndexOf(' '));
  }

  private static List<String> withoutSlots(Path changes) throws IOException {
    return Files.readAllLines(changes).stream().map(r -> r.replaceFirst(",\\d+,", ",,")).toList();
  }
}
