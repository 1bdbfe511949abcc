package dev.grantfree.view.dashboard;

import static dev.grantfree.testing.SlotRecords.onTime;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import dev.grantfree.cell.observer.LiveControls;
import dev.grantfree.cell.observer.RunEvent;
import dev.grantfree.cell.observer.RunInfo;
import dev.grantfree.core.BadInputException;
import dev.grantfree.scenario.Scenario;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class MonitorTest {
  private final LiveControls controls = new LiveControls();
  private final List<String> notices = new ArrayList<>();
  private final Monitor monitor = open("dashboard.port=0");
  private final URI address = monitor.address().orElseThrow();

  @AfterEach
  void close() {
    monitor.close();
  }

  @Test
  void itSaysItsAddressWhichIsOnLoopback() {
    assertThat(notices).containsExactly("Dashboard: http://127.0.0.1:" + address.getPort() + "/");
  }

  @Test
  void withTheDashboardOffThereIsNoServer() {
    try (Monitor off = open("dashboard.enabled=off")) {
      assertThat(off.address()).isEmpty();
    }
  }

  @Test
  void aTabThatOpensEarlySeesTheTraining() {
    monitor.onEvent(new RunEvent.Training(0.4));

    assertThat(state("").path("headline").asText()).contains("Training the receiver: 40%");
  }

  @Test
  void aRunWithNoReceiverTrainsNone() {
    try (Monitor preambles = open("dashboard.port=0", "access.scheme=four-step")) {
      assertThat(Http.get(preambles.address().orElseThrow().resolve("/state")).body())
          .contains("Starting the devices")
          .doesNotContain("receiver");
    }
  }

  @Test
  void aTabThatOpensLateGetsTheHistory() {
    runSlots(100_000);

    JsonNode timeline = state("span=whole").at("/snapshot/timeline");

    assertThat(timeline.path("from").asDouble()).isZero();
    assertThat(timeline.path("to").asDouble()).isEqualTo(100);
    assertThat(timeline.path("points"))
        .hasSize(200)
        .allMatch(point -> point.path("senders").asInt() == 4);
  }

  @Test
  @Timeout(60)
  void tabsThatNeitherReadNorFinishAskingHoldUpNothing() throws IOException {
    runSlots(1000);
    String request = "GET /state HTTP/1.1\r\nHost: localhost\r\n\r\n";
    try (Socket deaf = connect();
        Socket mute = connect()) {
      deaf.getOutputStream().write(request.repeat(500).getBytes(UTF_8));
      mute.getOutputStream().write("GET /sta".getBytes(UTF_8));

      for (int slot = 1000; slot < 200_000; slot++) {
        monitor.onEvent(new RunEvent.Settled(onTime(0, slot, 1000)));
      }

      assertThat(state("").at("/progress/seconds").asDouble()).isEqualTo(200);
    }
  }

  @Test
  void aRefusedControlChangesNothing() {
    String storm = "{\"alarm_storm\": true}";

    assertThat(
            Http.send(Http.control(address, storm).header("Origin", "http://other.test"))
                .statusCode())
        .isEqualTo(403);
    assertThat(Http.send(Http.control(address, storm + " ".repeat(2000))).statusCode())
        .isEqualTo(413);
    assertThat(Http.send(Http.control(address, "{\"activity\": 2}")).body())
        .contains("from 0 to 1");
    assertThat(Http.get(address.resolve("/control")).statusCode()).isEqualTo(405);
    assertThat(controls.state()).isEqualTo(LiveControls.State.UNTOUCHED);
  }

  @Test
  void nothingIsServedUnderAForeignName() throws IOException {
    try (Socket socket = connect()) {
      socket
          .getOutputStream()
          .write("GET /state HTTP/1.0\r\nHost: other.test\r\n\r\n".getBytes(UTF_8));

      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .startsWith("HTTP/1.1 403")
          .contains("Unexpected Host");
    }
  }

  @Test
  void anUnknownPageOrCellGetsAMessage() {
    runSlots(1);

    assertThat(Http.get(address.resolve("/nothing")).statusCode()).isEqualTo(404);
    assertThat(Http.get(address.resolve("/state?cell=1")).body()).contains("no such cell");
  }

  @Test
  void aBusyDefaultPortGivesWayAndSaysSo() throws IOException {
    HttpServer moved =
        Ports.bindOrMove(new InetSocketAddress(address.getHost(), address.getPort()), notices::add);
    int port = moved.getAddress().getPort();
    moved.start();
    moved.stop(0);

    assertThat(port).isNotEqualTo(address.getPort());
    assertThat(notices)
        .last()
        .isEqualTo(
            "Port " + address.getPort() + " is busy, so the dashboard moved to port " + port + ".");
  }

  @Test
  void aBusyPortThatTheUserChoseIsAnError() {
    assertThatThrownBy(() -> open("dashboard.port=" + address.getPort()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("dashboard.port", "" + address.getPort());
  }

  private Monitor open(String... settings) {
    return Monitor.open(Scenario.of(settings), controls, notices::add);
  }

  private Socket connect() throws IOException {
    return new Socket(address.getHost(), address.getPort());
  }

  private void runSlots(int slots) {
    monitor.onEvent(
        new RunEvent.Started(
            new RunInfo(List.of(0), "gram", OptionalLong.empty(), List.of(), false)));
    for (int slot = 0; slot < slots; slot++) {
      monitor.onEvent(new RunEvent.Settled(onTime(0, slot, 1000)));
    }
  }

  private JsonNode state(String query) {
    return Http.json(address.resolve("/state?" + query));
  }
}
