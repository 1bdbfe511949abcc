package dev.grantfree.view.dashboard;

import static dev.grantfree.view.dashboard.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.grantfree.compare.Comparison;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

class BrowserTest {
  private static final List<String> CHARTS =
      List.of("#devices", "#load", "#latency", "#accuracy", "#catalogue");

  private static Chromium browser;

  @TempDir Path folder;

  @BeforeEach
  void startBrowser() {
    // Not before all: a test that is skipped is then reported by its own name.
    if (browser == null) {
      browser = new Chromium();
    }
  }

  @AfterEach
  void theConsoleHasNoError() {
    if (browser != null) {
      assertThat(browser.errors()).isEmpty();
    }
  }

  @AfterAll
  static void stopBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  @Test
  void theChartsAdvanceAndATighterBudgetChangesTheChoice() throws IOException {
    watchAndSteer(browser, folder);
  }

  @Test
  void soTheyDoInFirefox() throws IOException {
    try (Firefox firefox = new Firefox(folder)) {
      watchAndSteer(firefox, folder.resolve("run"));
      assertThat(firefox.errors()).isEmpty();
    }
  }

  private static void watchAndSteer(Browser browser, Path folder) throws IOException {
    try (LiveRun run =
        new LiveRun(
            folder,
            "slot=10ms",
            "receiver.refit=off",
            "receiver.cost.multiply-adds-per-second=1e8",
            "trainer.enabled=off")) {
      open(browser, run);
      for (String chart : CHARTS) {
        eventually(() -> assertThat(browser.bluePixels(chart)).as(chart).isGreaterThan(20));
      }
      String latency = browser.picture("#latency");
      eventually(() -> assertThat(browser.picture("#latency")).isNotEqualTo(latency));

      String choice = browser.text("#catalogue .note");
      assertThat(choice).startsWith("In use: P=");
      assertThat(browser.text("#catalogue h2")).isEqualTo("Catalogue: missed");
      assertThat(browser.text(".key-figures")).contains("of packets settled");
      assertThat(browser.text("#activity + output")).isEqualTo("5%");
      // By its label, as the run may have chosen another since the page last asked.
      double tight =
          0.8 * cost(run, entry -> choice.equals("In use: " + entry.path("label").asText()));
      assertThat(tight).isPositive();
      pressBudgetBelow(browser, tight);
      eventually(() -> assertThat(costInUse(run)).isBetween(0.0, tight));
      eventually(
          () ->
              assertThat(browser.text("#catalogue .note"))
                  .startsWith("In use: P=")
                  .isNotEqualTo(choice));
      eventually(
          () ->
              assertThat(browser.text(".key-figures"))
                  .contains("budget " + browser.text("#budget + output")));

      browser.click("#storm");
      eventually(
          () ->
              assertThat(Http.get(run.address().resolve("/state")).body()).contains("alarm storm"));
      assertThat(browser.requests())
          .allMatch(request -> request.startsWith(run.address().toString()));
    }

    assertThat(browser.text("#phase")).isEqualTo("Run ended");
    assertThat(browser.bluePixels("#latency")).isGreaterThan(20);
    assertThat(browser.shows("#storm:disabled")).isTrue();
    assertThat(Files.readString(folder.resolve("changes.csv"))).contains("budget", "alarm-storm");
  }

  @Test
  void everyCellCanBeReadAlsoAfterTheEndAndTheReportDrawsEverythingFromItsOneFile() {
    try (LiveRun run =
        new LiveRun(
            folder,
            "cells=3",
            "expect.nmse-db=-200",
            "cell.channel=path-loss",
            "receiver.layers=6",
            "receiver.period=1",
            "trainer.enabled=off")) {
      open(browser, run);
      eventually(
          () -> assertThat(browser.text("#cell")).isEqualTo("All 3 cellsCell 0Cell 1Cell 2"));

      eventually(
          () -> assertThat(browser.text("#cells button:last-child")).matches("(?s)Cell 2.*% .*"));
      browser.click("#cells button:last-child");

      eventually(() -> assertThat(browser.shows("#devices")).isTrue());
      assertThat(browser.value("#cell")).isEqualTo("2");
      assertThat(browser.text("#devices .note")).contains("where it stands");
      browser.reload();
      eventually(() -> assertThat(browser.shows("#devices")).isTrue());
      assertThat(browser.value("#cell")).isEqualTo("2");
      // A run that ends within its first bucket leaves the report a dot, and no line.
      eventually(
          () ->
              assertThat(Http.json(run.address().resolve("/state")).at("/snapshot/timeline/points"))
                  .hasSizeGreaterThan(2));
    }

    assertThat(browser.text("#headline")).contains("missed by all cells together: nmse-db");
    String ofLastCell = browser.text(".key-figures");
    browser.press("#cell", Keys.HOME);
    assertThat(browser.text(".verdict h2")).isEqualTo("Expectations missed");
    String ofAll = browser.text(".key-figures");
    browser.click("#cells button:nth-child(2)");
    assertThat(browser.value("#cell")).isEqualTo("1");
    assertThat(browser.shows("#devices")).isTrue();
    assertThat(List.of(ofLastCell, ofAll, browser.text(".key-figures"))).doesNotHaveDuplicates();

    browser.open(folder.resolve("report.html").toUri());

    for (String chart :
        List.of(
            "#load", "#latency", "#catalogue", "#latency-tail", "#detection", "#access-delay")) {
      eventually(() -> assertThat(browser.bluePixels(chart)).as(chart).isGreaterThan(20));
    }
    assertThat(browser.shows("#distance")).isTrue();
    assertThat(browser.requests()).isEmpty();
  }

  @Test
  void randomAccessShowsItsPreamblesAndTheChanceInForceButNoReceiverAndABurstNoActivity() {
    try (LiveRun run =
        new LiveRun(
            folder,
            "access.scheme=four-step",
            "access.period=10ms",
            "slot=10ms",
            "access.preambles=8",
            "traffic.model=beta-burst",
            "traffic.changes=[{at-slot=0, note=First}, {at-slot=1, note=\"<b>Second</b>\"}]",
            "traffic.alarms.every=20ms",
            "traffic.alarms.share=0.02",
            "access.barring=0.5")) {
      open(browser, run);
      for (String chart : List.of("#devices", "#load", "#preambles", "#barring")) {
        eventually(() -> assertThat(browser.shows(chart)).as(chart).isTrue());
      }
      assertThat(browser.text("#barring .note")).isEqualTo("In force: 50%");
      eventually(() -> assertThat(browser.bluePixels("#barring")).isGreaterThan(20));
      assertThat(List.of("#latency", "#queue", "#accuracy", "#catalogue", "#budget", "#activity"))
          .noneMatch(browser::shows);
      eventually(() -> assertThat(browser.text(".notes")).isEqualTo("From 0.01 s<b>Second</b>"));
      // No alarm is planned, so these are the random ones.
      eventually(() -> assertThat(browser.text("#load .note")).startsWith("Only the last 200 of "));
    }
    browser.open(folder.resolve("report.html").toUri());
    assertThat(browser.text(".notes")).contains("First", "Second");
    assertThat(browser.text(".columns")).contains("These are the last 200 of ", "alarm storm");
    assertThat(cue(".columns .card:nth-child(3)")).isEqualTo("Scroll down for all 200 rows ↓");
  }

  @Test
  void eightKeyFiguresStayWithinTheirBoxesAndThePageOutlastsASilence() {
    try (LiveRun run =
        new LiveRun(folder, "cell.max-delay=1", "receiver.algorithm=ista", "trainer.enabled=off")) {
      open(browser, run);
      eventually(() -> assertThat(browser.text(".key-figures")).contains("Wrong delay", " dB"));
      assertThat(browser.overflowing(".key-figures, .key-figures > div")).isEmpty();

      // A suspended simulator leaves a request open, as a slow network does.
      browser.setNetwork(false, Duration.ofSeconds(3));
      eventually(() -> assertThat(browser.text("#phase")).startsWith("No answer"));
      assertThat(browser.shows("#storm:disabled")).isTrue();
      browser.setNetwork(true, Duration.ZERO);
      List<String> failures = new ArrayList<>();
      eventually(
          () -> {
            failures.addAll(browser.errors());
            assertThat(failures).hasSizeGreaterThan(3);
          });
      browser.setNetwork(false, Duration.ZERO);
      eventually(() -> assertThat(browser.text("#phase")).contains("Live"));
      assertThat(browser.errors()).allMatch(error -> error.contains("DISCONNECTED"));
    }
  }

  @Test
  void aComparisonShowsTwoRunsOnAPhoneAndScrollsToMore() throws IOException {
    Path releases = Path.of("src/test/resources/dev/grantfree/release");
    List<Path> four =
        Stream.concat(
                Stream.of("shortlist", "data-phase", "random-access")
                    .map(name -> "35d9b1a/run-folders/" + name),
                Stream.of("450aaf5/run"))
            .map(releases::resolve)
            .toList();
    browser.usePhone(true);
    try {
      compare(four.subList(0, 2));
      assertThat(browser.overflowing("html, .scroll")).isEmpty();

      compare(four);
      assertThat(cue("main")).contains("sideways for more columns");
      JsonNode shift =
          browser.run(
              ".scroll",
              """
              const lefts = () => [...it.querySelector("tbody tr").cells].map((cell) => cell.getBoundingClientRect().left);
              const before = lefts();
              it.scrollLeft = 1000;
              return lefts().map((left, column) => left - before[column]);
              """);
      assertThat(shift.get(0).asDouble()).as("the row's name").isZero();
      assertThat(shift.get(4).asDouble()).as("the last run").isNegative();
    } finally {
      browser.usePhone(false);
    }
  }

  private void compare(List<Path> runs) throws IOException {
    browser.open(
        Files.writeString(folder.resolve(runs.size() + ".html"), Comparison.of(runs).page())
            .toUri());
  }

  /** What stands above the first table in {@code part}. */
  private static String cue(String part) {
    return browser
        .run(part + " .scroll", "return getComputedStyle(it, '::before').content")
        .asText()
        .replace("\"", "");
  }

  private static void open(Browser browser, LiveRun run) {
    browser.open(run.address());
    run.atTheEnd(() -> eventually(() -> assertThat(browser.text("#phase")).isEqualTo("Run ended")));
  }

  private static void pressBudgetBelow(Browser browser, double seconds) {
    while (Math.pow(10, Double.parseDouble(browser.value("#budget"))) >= seconds) {
      browser.press("#budget", Keys.PAGE_DOWN);
    }
  }

  /** In seconds; NaN while every slot is shed. */
  private static double costInUse(LiveRun run) {
    return cost(run, entry -> entry.path("inUse").asBoolean());
  }

  private static double cost(LiveRun run, Predicate<JsonNode> wanted) {
    for (JsonNode entry :
        Http.json(run.address().resolve("/state")).at("/snapshot/catalogue/entries")) {
      if (wanted.test(entry)) {
        return entry.path("cost").asDouble();
      }
    }
    return Double.NaN;
  }
}
