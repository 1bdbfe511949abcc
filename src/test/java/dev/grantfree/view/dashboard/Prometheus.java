package dev.grantfree.view.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A real Prometheus on a free loopback port, with the shipped config pointed at one run. */
final class Prometheus implements AutoCloseable {
  private static final Path SHIPPED = Path.of("dashboards/prometheus");
  private static final String SHIPPED_TARGET = "127.0.0.1:8080";
  private static final Pattern LISTENING =
      Pattern.compile("\"Listening on\".* address=(127\\.0\\.0\\.1:\\d+)");

  private final Process process;
  private final Path log;

  Prometheus(Path program, Path folder, URI run) throws IOException {
    String shipped = Files.readString(SHIPPED.resolve("prometheus.yml"));
    assertThat(shipped).contains(SHIPPED_TARGET);
    Path config =
        Files.writeString(
            folder.resolve("prometheus.yml"), shipped.replace(SHIPPED_TARGET, run.getAuthority()));
    Files.copy(SHIPPED.resolve("alerts.yml"), folder.resolve("alerts.yml"));
    log = folder.resolve("prometheus.log");
    process =
        new ProcessBuilder(
                program.toString(),
                "--config.file=" + config,
                "--storage.tsdb.path=" + folder.resolve("data"),
                "--web.listen-address=127.0.0.1:0")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
  }

  /** The value now of each series that {@code query} gives. Fails until Prometheus is ready. */
  List<Double> values(String query) {
    try {
      String said = Files.readString(log);
      Matcher listening = LISTENING.matcher(said);
      assertThat(listening.find()).as(said).isTrue();
      URI address =
          URI.create(
              "http://"
                  + listening.group(1)
                  + "/api/v1/query?query="
                  + URLEncoder.encode(query, UTF_8));
      JsonNode answer = Http.json(address);
      assertThat(answer.path("status").asText()).as("%s: %s", query, answer).isEqualTo("success");
      return answer.findValues("value").stream()
          .map(value -> value.get(1).asDouble(Double.NaN))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
