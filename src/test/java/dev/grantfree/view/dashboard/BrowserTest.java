package dev.grantfree.view.dashboard;

import static dev.grantfree.view.dashboard.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;

class BrowserTest {
  private static final List<String> CHARTS =
      List.of("#devices", "#load", "#latency", "#accuracy", "#catalogue");

  private static Browser browser;

  @TempDir Path folder;

  @BeforeEach
  void startBrowser() {
    // Not before all: a test that is skipped is then reported by its own name.
    if (browser == null) {
      browser = new Browser();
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
    try (LiveRun run =
        new LiveRun(
            folder,
            "slot=10ms",
            "receiver.refit=off",
            "receiver.cost.multiply-adds-per-second=1e8",
            "trainer.enabled=off")) {
      open(run);
      for (String chart : CHARTS) {
        eventually(() -> assertThat(browser.bluePixels(chart)).as(chart).isGreaterThan(20));
      }
      String latency = browser.picture("#latency");
      eventually(() -> assertThat(browser.picture("#latency")).isNotEqualTo(latency));

      String choice = browser.text("#catalogue .note");
      assertThat(choice).startsWith("In use: P=");
      // By its label, as the run may have chosen another since the page last asked.
      double tight =
          0.8 * cost(run, entry -> choice.equals("In use: " + entry.path("label").asText()));
      assertThat(tight).isPositive();
      pressBudgetBelow(tight);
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

      browser.element("#storm").click();
      eventually(
          () ->
              assertThat(Http.get(run.address().resolve("/state")).body()).contains("alarm storm"));
      assertThat(browser.requests())
          .allMatch(request -> request.startsWith(run.address().toString()));
    }

    assertThat(browser.text("#phase")).isEqualTo("Run ended");
    assertThat(browser.bluePixels("#latency")).isGreaterThan(20);
    assertThat(browser.element("#storm").isEnabled()).isFalse();
    assertThat(Files.readString(folder.resolve("changes.csv"))).contains("budget", "alarm-storm");
  }

  @Test
  void aCellCanBePickedAndTheReportDrawsEverythingFromItsOneFile() {
    try (LiveRun run =
        new LiveRun(
            folder,
            "cells=3",
            "cell.channel=path-loss",
            "receiver.layers=6",
            "receiver.period=1",
            "trainer.enabled=off")) {
      open(run);
      eventually(
          () -> assertThat(browser.text("#cell")).isEqualTo("All 3 cellsCell 0Cell 1Cell 2"));

      eventually(
          () -> assertThat(browser.text("#cells button:last-child")).matches("(?s)Cell 2.*% .*"));
      browser.element("#cells button:last-child").click();

      eventually(() -> assertThat(browser.element("#devices").isDisplayed()).isTrue());
      assertThat(browser.element("#cell").getDomProperty("value")).isEqualTo("2");
      assertThat(browser.text("#devices .note")).contains("where it stands");
      // A run that ends within its first bucket leaves the report a dot, and no line.
      eventually(
          () ->
              assertThat(Http.json(run.address().resolve("/state")).at("/snapshot/timeline/points"))
                  .hasSizeGreaterThan(2));
    }

    browser.open(folder.resolve("report.html").toUri());

    for (String chart :
        List.of(
            "#load", "#latency", "#catalogue", "#latency-tail", "#detection", "#access-delay")) {
      eventually(() -> assertThat(browser.bluePixels(chart)).as(chart).isGreaterThan(20));
    }
    assertThat(browser.element("#distance").isDisplayed()).isTrue();
    assertThat(browser.requests()).isEmpty();
  }

  @Test
  void randomAccessShowsItsPreamblesAndTheChanceInForceButNoReceiver() {
    try (LiveRun run =
        new LiveRun(
            folder,
            "access.scheme=four-step",
            "access.period=10ms",
            "slot=10ms",
            "access.preambles=8",
            "access.barring=0.5")) {
      open(run);
      for (String chart : List.of("#devices", "#load", "#preambles", "#barring")) {
        eventually(() -> assertThat(browser.element(chart).isDisplayed()).as(chart).isTrue());
      }
      assertThat(browser.text("#barring .note")).isEqualTo("In force: 50%");
      eventually(() -> assertThat(browser.bluePixels("#barring")).isGreaterThan(20));
      assertThat(List.of("#latency", "#queue", "#accuracy", "#catalogue", "#budget"))
          .noneMatch(part -> browser.element(part).isDisplayed());
    }
  }

  @Test
  void eightKeyFiguresStayWithinTheirBoxes() {
    try (LiveRun run =
        new LiveRun(folder, "cell.max-delay=1", "receiver.algorithm=ista", "trainer.enabled=off")) {
      open(run);
      eventually(() -> assertThat(browser.text(".key-figures")).contains("Wrong delay", " dB"));
      assertThat(browser.overflowing(".key-figures, .key-figures > div")).isEmpty();
    }
  }

  private void open(LiveRun run) {
    browser.open(run.address());
    run.atTheEnd(() -> eventually(() -> assertThat(browser.text("#phase")).isEqualTo("Run ended")));
  }

  private void pressBudgetBelow(double seconds) {
    WebElement slider = browser.element("#budget");
    while (Math.pow(10, Double.parseDouble(slider.getDomProperty("value"))) >= seconds) {
      slider.sendKeys(Keys.PAGE_DOWN);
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
