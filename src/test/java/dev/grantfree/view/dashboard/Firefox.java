package dev.grantfree.view.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.grantfree.testing.Programs;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.lang3.StringUtils;
import org.openqa.selenium.Keys;

/** Headless Firefox from the PATH. It speaks WebDriver BiDi itself, and so needs no driver. */
final class Firefox extends Browser implements WebSocket.Listener {
  private static final String LISTENING = "WebDriver BiDi listening on ";

  // It looks up no name, and starts and draws no more than the page needs.
  private static final String PREFERENCES =
      """
      user_pref("network.dns.disabled", true);
      user_pref("fission.autostart", false);
      user_pref("dom.ipc.processPrelaunch.enabled", false);
      user_pref("browser.newtabpage.enabled", false);
      user_pref("browser.newtab.preload", false);
      user_pref("layout.frame_rate", 5);
      """;

  private final Map<Integer, CompletableFuture<JsonNode>> answers = new ConcurrentHashMap<>();
  private final BlockingQueue<String> errors = new LinkedBlockingQueue<>();
  private final StringBuilder received = new StringBuilder();
  private final Process process;
  private final WebSocket socket;
  private final String tab;

  Firefox(Path folder) throws IOException {
    Path program = Programs.find("firefox-esr", "firefox");
    Path log = folder.resolve("firefox.log");
    Path profile = Files.createDirectory(folder.resolve("profile"));
    Files.writeString(profile.resolve("user.js"), PREFERENCES);
    process =
        new ProcessBuilder(
                program.toString(),
                "--headless",
                "--no-remote",
                "--remote-debugging-port=0",
                "--profile",
                profile.toString(),
                "about:blank")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      Waiting.eventually(() -> assertThat(log).content().containsPattern(LISTENING + "\\S+\\R"));
      String address =
          StringUtils.substringAfter(Files.readString(log), LISTENING)
              .lines()
              .findFirst()
              .orElseThrow();
      socket =
          HttpClient.newHttpClient()
              .newWebSocketBuilder()
              .buildAsync(URI.create(address + "/session"), this)
              .join();
      call("session.new", Map.of("capabilities", Map.of()));
      call("session.subscribe", Map.of("events", List.of("log.entryAdded")));
      tab = call("browsingContext.getTree", Map.of()).at("/contexts/0/context").asText();
    } catch (RuntimeException | AssertionError failure) {
      close();
      throw failure;
    }
  }

  @Override
  void open(URI address) {
    call(
        "browsingContext.navigate",
        Map.of("context", tab, "url", address.toString(), "wait", "complete"));
  }

  @Override
  String evaluate(String expression) {
    JsonNode outcome =
        call(
            "script.evaluate",
            Map.of(
                "expression", expression, "target", Map.of("context", tab), "awaitPromise", false));
    assertThat(outcome.path("type").asText()).as(outcome.toString()).isEqualTo("success");
    return outcome.at("/result/value").asText();
  }

  @Override
  void click(String selector) {
    JsonNode box = run(selector, "it.scrollIntoView(); return it.getBoundingClientRect()");
    perform(
        "pointer",
        List.of(
            Map.of(
                "type", "pointerMove",
                "x", box.path("x").asInt() + box.path("width").asInt() / 2,
                "y", box.path("y").asInt() + box.path("height").asInt() / 2),
            Map.of("type", "pointerDown", "button", 0),
            Map.of("type", "pointerUp", "button", 0)));
  }

  @Override
  void press(String selector, Keys key) {
    run(selector, "it.focus()");
    perform(
        "key",
        List.of(
            Map.of("type", "keyDown", "value", key.toString()),
            Map.of("type", "keyUp", "value", key.toString())));
  }

  @Override
  List<String> errors() {
    List<String> found = new ArrayList<>();
    errors.drainTo(found);
    return found;
  }

  @Override
  public void close() {
    // Its children write to the profile too, which is about to be deleted.
    List<ProcessHandle> all =
        Stream.concat(Stream.of(process.toHandle()), process.descendants()).toList();
    all.forEach(ProcessHandle::destroyForcibly);
    process.onExit().join();
  }

  @Override
  public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
    received.append(part);
    if (last) {
      JsonNode message = Uncheck.get(() -> JSON.readTree(received.toString()));
      received.setLength(0);
      if (message.has("id")) {
        answers.get(message.path("id").asInt()).complete(message);
      } else if (message.at("/params/level").asText().equals("error")) {
        errors.add(message.at("/params/text").asText());
      }
    }
    return WebSocket.Listener.super.onText(from, part, last);
  }

  private void perform(String device, List<Map<String, Object>> actions) {
    call(
        "input.performActions",
        Map.of(
            "context",
            tab,
            "actions",
            List.of(Map.of("type", device, "id", device, "actions", actions))));
  }

  private JsonNode call(String method, Map<String, Object> parameters) {
    int id = answers.size();
    CompletableFuture<JsonNode> answer = new CompletableFuture<>();
    answers.put(id, answer);
    socket
        .sendText(
            JSON.valueToTree(Map.of("id", id, "method", method, "params", parameters)).toString(),
            true)
        .join();
    JsonNode message = answer.orTimeout(2, TimeUnit.MINUTES).join();
    assertThat(message.path("type").asText()).as(message.toString()).isEqualTo("success");
    return message.path("result");
  }
}
