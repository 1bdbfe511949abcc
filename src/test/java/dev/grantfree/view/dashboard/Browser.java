package dev.grantfree.view.dashboard;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.net.URI;
import java.util.List;
import org.apache.commons.io.function.Uncheck;
import org.openqa.selenium.Keys;

/** What the tests do with a page, in any browser. */
abstract class Browser implements AutoCloseable {
  static final ObjectMapper JSON = new ObjectMapper();

  abstract void open(URI address);

  /** The value of a JavaScript expression that gives a string. */
  abstract String evaluate(String expression);

  abstract void click(String selector);

  abstract void press(String selector, Keys key);

  /** The console's errors since the last call. */
  abstract List<String> errors();

  @Override
  public abstract void close();

  /**
   * Runs {@code statements} in one step, with the matching elements as {@code all} and the first as
   * {@code it}.
   */
  JsonNode run(String selector, String statements) {
    String call =
        "JSON.stringify(((all, it = all[0]) => { %s })([...document.querySelectorAll(%s)]) ?? null)"
            .formatted(statements, JSON.valueToTree(selector));
    return Uncheck.get(() -> JSON.readTree(evaluate(call)));
  }

  /** Empty if there is no such element. */
  String text(String selector) {
    return run(selector, "return it?.textContent ?? ''").asText();
  }

  String value(String selector) {
    return run(selector, "return it.value").asText();
  }

  boolean shows(String selector) {
    return run(selector, "return it?.checkVisibility()").asBoolean();
  }

  /** How many pixels of a chart's canvas have the blue of its first series. */
  long bluePixels(String chart) {
    return run(
            chart + " canvas",
            """
            // A card that was just shown has no size until the next frame.
            if (!it?.width || !it.height) return 0;
            const { data } = it.getContext("2d").getImageData(0, 0, it.width, it.height);
            return data.filter((red, i) => i % 4 === 0 && red < 9 && Math.abs(data[i + 2] - 0xb2) < 9).length;
            """)
        .asLong();
  }

  /** The texts of the matching elements that are wider than their box. */
  List<String> overflowing(String selector) {
    return texts(
        run(
            selector,
            "return all.filter((box) => box.scrollWidth > box.clientWidth).map((box) => box.textContent)"));
  }

  String picture(String chart) {
    return run(chart + " canvas", "return it.toDataURL()").asText();
  }

  /** The addresses of all that the page has loaded besides itself. */
  List<String> requests() {
    return texts(
        run("body", "return performance.getEntriesByType('resource').map((entry) => entry.name)"));
  }

  private static List<String> texts(JsonNode list) {
    return list.valueStream().map(JsonNode::asText).toList();
  }
}
