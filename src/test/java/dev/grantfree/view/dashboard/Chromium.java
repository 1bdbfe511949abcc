package dev.grantfree.view.dashboard;

import dev.grantfree.testing.Programs;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.chromium.ChromiumNetworkConditions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/**
 * Headless Chromium, at a laptop's size. It and its driver come from the PATH, never a download.
 */
final class Chromium extends Browser {
  private final ChromeDriver driver;

  Chromium() {
    Path chromium = Programs.find("chromium", "chromium-browser", "google-chrome");
    Path chromedriver = Programs.find("chromedriver");
    ChromeOptions options = new ChromeOptions().setBinary(chromium.toFile());
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--window-size=1366,900");
    if (System.getProperty("user.name").equals("root")) {
      // Chromium refuses to start its sandbox as root.
      options.addArguments("--no-sandbox");
    }
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(chromedriver.toFile()).build(),
            options);
  }

  @Override
  void open(URI address) {
    driver.get(address.toString());
  }

  @Override
  String evaluate(String expression) {
    return (String) driver.executeScript("return " + expression);
  }

  @Override
  void click(String selector) {
    driver.findElement(By.cssSelector(selector)).click();
  }

  @Override
  void press(String selector, Keys key) {
    driver.findElement(By.cssSelector(selector)).sendKeys(key);
  }

  void reload() {
    driver.navigate().refresh();
  }

  /** As wide as a phone, or as the window again. */
  void usePhone(boolean phone) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of(
            "width",
            phone ? 390 : 0,
            "height",
            phone ? 700 : 0,
            "deviceScaleFactor",
            0,
            "mobile",
            false));
  }

  /** New requests fail if {@code offline}, and otherwise wait so long for their answer. */
  void setNetwork(boolean offline, Duration delay) {
    ChromiumNetworkConditions network = new ChromiumNetworkConditions();
    network.setLatency(delay);
    network.setOffline(offline);
    driver.setNetworkConditions(network);
  }

  @Override
  List<String> errors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .filter(entry -> entry.getLevel().intValue() >= Level.SEVERE.intValue())
        .map(LogEntry::getMessage)
        .toList();
  }

  @Override
  public void close() {
    driver.quit();
  }
}
