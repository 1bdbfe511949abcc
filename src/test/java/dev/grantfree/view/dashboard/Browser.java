package dev.grantfree.view.dashboard;

import dev.grantfree.testing.Programs;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.logging.Level;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/**
 * Headless Chromium, at a laptop's size. It and its driver come from the PATH, never a download.
 */
final class Browser implements AutoCloseable {
  private final ChromeDriver driver;

  Browser() {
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

  void open(URI address) {
    driver.get(address.toString());
  }

  WebElement element(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  /** Read in one step, as the page replaces elements while it runs; empty if there is none. */
  String text(String selector) {
    return (String)
        driver.executeScript(
            "return document.querySelector(arguments[0])?.textContent ?? ''", selector);
  }

  /** How many pixels of a chart's canvas have the blue of its first series. */
  long bluePixels(String chart) {
    return (Long)
        driver.executeScript(
            """
            const canvas = document.querySelector(arguments[0] + " canvas");
            // A card that was just shown has no size until the next frame.
            if (canvas.width === 0 || canvas.height === 0) return 0;
            const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
            return data.filter((red, i) => i % 4 === 0 && red < 9 && Math.abs(data[i + 2] - 0xb2) < 9).length;
            """,
            chart);
  }

  /** The texts of the matching elements that are wider than their box. */
  List<String> overflowing(String selector) {
    List<?> texts =
        (List<?>)
            driver.executeScript(
                """
            return [...document.querySelectorAll(arguments[0])]
              .filter((box) => box.scrollWidth > box.clientWidth)
              .map((box) => box.textContent);
            """,
                selector);
    return texts.stream().map(Object::toString).toList();
  }

  String picture(String chart) {
    return (String)
        driver.executeScript(
            "return document.querySelector(arguments[0] + ' canvas').toDataURL()", chart);
  }

  /** The addresses of all that the page has loaded besides itself. */
  List<String> requests() {
    List<?> names =
        (List<?>)
            driver.executeScript(
                "return performance.getEntriesByType('resource').map(entry => entry.name)");
    return names.stream().map(Object::toString).toList();
  }

  /** The console's errors since the last call. */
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
