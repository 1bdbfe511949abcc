package dev.grantfree.link;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.adapt.Fixtures;
import dev.grantfree.io.config.Assignments;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.Sums;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import java.util.List;
import org.junit.jupiter.api.Test;

class ValidationTest {
  @Test
  void inPureNoiseNearlyAllAreMissedAlsoWhenAllSend() {
    Sums sums =
        run("traffic.activity=1", "cell.signal-power=1e-9", "cell.noise-variance=1", "slots=50");

    assertThat(sums.value(Measures.MISSED_DETECTION).orElseThrow()).isGreaterThan(0.97);
  }

  @Test
  void aLoneDeviceIsMistakenAtTheRateAsked() {
    Sums sums = run("cell.devices=1", "cell.pilot-length=8", "traffic.activity=0.2", "slots=3000");

    assertThat(sums.value(Measures.FALSE_ALARM).orElseThrow()).isBetween(0.004, 0.02);
    assertThat(sums.value(Measures.MISSED_DETECTION).orElseThrow()).isLessThan(0.2);
  }

  private static Sums run(String... settings) {
    Scenario scenario =
        Fixtures.small(
            "receiver.layers=3",
            "receiver.period=1",
            "receiver.false-alarm=0.01",
            "traffic.retries=0",
            "trainer.enabled=off");
    return Run.of(scenario.with(Assignments.parse(List.of(settings)))).execute().total().sums();
  }
}
