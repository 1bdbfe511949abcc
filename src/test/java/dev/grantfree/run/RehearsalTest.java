package dev.grantfree.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.scenario.Scenario;
import org.junit.jupiter.api.Test;

class RehearsalTest {
  @Test
  void aRunIsBriefByItsTimeAndNotByItsSlots() {
    assertThat(JitWarmUp.isBrief(Scenario.of("slot=10ms", "slots=600"))).isFalse();
    assertThat(JitWarmUp.isBrief(Scenario.of("slot=10ms", "slots=100"))).isTrue();
    assertThat(JitWarmUp.isBrief(Scenario.of("slot=250us", "slots=4000"))).isTrue();
  }
}
