package dev.grantfree.view.dashboard;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.grantfree.cell.observer.LiveControls;
import dev.grantfree.core.BadInputException;
import dev.grantfree.scenario.Scenario;
import java.time.Duration;

/** The body of a request to {@code /control}: one change, so that none is ever half applied. */
public final class ControlRequest {
  private static final String USAGE =
      "Send one of {\"budget_ms\": 2.5}, {\"activity\": 0.1} and {\"alarm_storm\": true}.";
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);

  private ControlRequest() {}

  public static void apply(String body, LiveControls controls) {
    JsonNode change = parse(body);
    if (change.size() != 1) {
      throw new BadInputException(USAGE);
    }
    if (change.path("budget_ms").isNumber()) {
      controls.setBudget(Duration.ofNanos(Math.round(1e6 * change.path("budget_ms").asDouble())));
    } else if (change.path("activity").isNumber()) {
      controls.setActivity(change.path("activity").asDouble());
    } else if (change.path("alarm_storm").booleanValue()) {
      controls.alarmStorm();
    } else {
      throw new BadInputException(USAGE);
    }
  }

  /** Applies the change if it means anything in this scenario, and says what came of it. */
  static String answer(String body, LiveControls controls, Scenario scenario) {
    JsonNode change = parse(body);
    if (change.size() == 1 && change.has("budget_ms") && !scenario.access().recovers()) {
      return "A budget has no effect, as this run has no receiver.";
    }
    apply(body, controls);
    return change.has("activity") && !scenario.classes().followActivity()
        ? "Done. This activity comes on top of the bursts, periodic reports or log."
        : "Done.";
  }

  private static JsonNode parse(String body) {
    try {
      return JSON.readTree(body);
    } catch (JsonProcessingException e) {
      throw new BadInputException("That is not JSON. " + USAGE, e);
    }
  }
}
