package dev.grantfree.bench;
import org.junit.jupiter.api.Test;
import java.util.List;

import static org.assertj.core.api.Assertions.assertThat;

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
