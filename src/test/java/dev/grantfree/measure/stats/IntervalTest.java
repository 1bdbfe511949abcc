package dev.grantfree.measure.stats;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class IntervalTest {
  @Test
  void aRatioOfOneIsZeroDecibelsDespiteRounding() {
    assertThat(Interval.exact(Math.nextUp(1.0)).decibels().describe()).isEqualTo("0");
    assertThat(Interval.exact(1.001).decibels().describe()).isEqualTo("0.00434");
  }
}
