package dev.grantfree.receiver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;

class PhaseTransitionTest {
  @Test
  void oneRealAntennaFollowsTheDonohoTannerCurve() {
    assertThat(PhaseTransition.senders(10_000, 5000, 1) / 5000)
        .isCloseTo(0.385, withinPercentage(1));
    assertThat(PhaseTransition.senders(10_000, 1000, 1) / 1000)
        .isCloseTo(0.189, withinPercentage(1));
  }

  @Test
  void withEndlessAntennasTheLimitIsOneMinusTheRootOfWhatThePilotsLack() {
    assertThat(PhaseTransition.senders(1000, 360, 2048)).isCloseTo(200, withinPercentage(1));
  }

  @Test
  void itNeverExceedsTheDevices() {
    assertThat(PhaseTransition.senders(100, 400, 1)).isEqualTo(100);
  }
}
