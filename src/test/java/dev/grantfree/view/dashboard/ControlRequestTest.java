package dev.grantfree.view.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grantfree.cell.observer.LiveControls;
import dev.grantfree.core.BadInputException;
import dev.grantfree.scenario.Scenario;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ControlRequestTest {

  @Test
  void theAnswerSaysWhereAChangeMeansLessOrMoreThanItSeems() {
    LiveControls controls = new LiveControls();
    Scenario burst = Scenario.of("access.scheme=four-step", "traffic.model=beta-burst");

    assertThat(ControlRequest.answer("{\"budget_ms\": 2}", controls, burst)).contains("no effect");
    assertThat(controls.state()).isEqualTo(LiveControls.State.UNTOUCHED);
    assertThat(ControlRequest.answer("{\"activity\": 0.01}", controls, burst)).contains("on top");
    assertThat(ControlRequest.answer("{\"activity\": 0.01}", controls, Scenario.of()))
        .isEqualTo("Done.");
  }

  @Test
  void eachChangeReachesTheControls() {
    LiveControls controls = new LiveControls();

    ControlRequest.apply("{\"budget_ms\": 0.25}", controls);
    ControlRequest.apply("{\"activity\": 0}", controls);
    ControlRequest.apply("{\"alarm_storm\": true}", controls);

    assertThat(controls.state()).isEqualTo(new LiveControls.State(250_000, 1, 0, 1, 1));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "[1]",
        "{}",
        "budget_ms=2",
        "{\"budget\": 2}",
        "{\"budget_ms\": \"2\"}",
        "{\"budget_ms\": 0}",
        "{\"budget_ms\": 1e999}",
        "{\"activity\": 1.5}",
        "{\"alarm_storm\": false}",
        "{\"activity\": 0.1, \"budget_ms\": 2}",
        "{\"activity\": 0.1}{\"budget_ms\": 2}"
      })
  void aWrongRequestIsRefusedAndChangesNothing(String body) {
    LiveControls controls = new LiveControls();

    assertThatThrownBy(() -> ControlRequest.apply(body, controls))
        .isInstanceOf(BadInputException.class);
    assertThat(controls.state()).isEqualTo(LiveControls.State.UNTOUCHED);
  }

  @Property(tries = 200, seed = "1")
  void anyTextIsRefusedWithAMessage(@ForAll String text) {
    aWrongRequestIsRefusedAndChangesNothing(text);
    aWrongRequestIsRefusedAndChangesNothing("{\"activity\": \"" + text + "\"}");
  }
}
