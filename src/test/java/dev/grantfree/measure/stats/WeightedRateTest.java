package dev.grantfree.measure.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

class WeightedRateTest {
  @Test
  void theIntervalLeavesRoomForTermsThatWereNotSeen() {
    WeightedRate rate = of(1e-6, 5e-6);

    Interval estimate = WeightedRate.estimate(List.of(rate)).orElseThrow();

    assertThat(estimate.weighted()).isTrue();
    assertThat(estimate.value()).isCloseTo(1.04e-7, within(1e-15));
    assertThat(estimate.low()).isEqualTo(rate.sums().positive().low());
    assertThat(estimate.high()).isCloseTo(rate.sums().positive().high() + 5e-8, within(1e-15));
  }

  @Test
  void aSumThatRestsOnOneSlotIsNotTrustedUntilReplicationsOutweighIt() {
    WeightedRate uneven = of(1e-6, 2e-5);

    assertThat(WeightedRate.estimate(List.of(uneven))).isEmpty();
    assertThat(WeightedRate.estimate(List.of(uneven, of(1e-6, 1e-6)))).isPresent();
  }

  @Test
  void nothingIsSaidOfNoEventsOrOfVanishingOnes() {
    assertThat(WeightedRate.estimate(List.of())).isEmpty();
    assertThat(WeightedRate.estimate(List.of(of(0, 0)))).isEmpty();
    assertThat(WeightedRate.estimate(List.of(of(1e-200, 2e-200)))).isEmpty();
  }

  /** Of 1,000 slots with a sender each, 99 add the usual term and one the largest. */
  private static WeightedRate of(double usual, double largest) {
    Ratio sums = Ratio.EMPTY.plus(largest, 1);
    for (int slot = 1; slot < 1000; slot++) {
      sums = sums.plus(slot < 100 ? usual : 0, 1);
    }
    return new WeightedRate(sums, largest);
  }
}
