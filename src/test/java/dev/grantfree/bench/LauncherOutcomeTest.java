package dev.grantfree.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class LauncherOutcomeTest {
  @Test
  void aMeasureIsFoundBesideAnySweptKeys() {
    Launcher.Outcome outcome =
        new Launcher.Outcome(
            1,
            List.of(
                "variant,measure,value,low", "\"a, b\",nmse-db,,", "\"a, b\",time-ms,0.25,0.2"));

    assertThat(outcome.value("time-ms")).isEqualTo(0.25);
  }
}
