package dev.grantfree.cell.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.measure.Measures;
import dev.grantfree.measure.Totals;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.view.meters.Meters;
import dev.grantfree.view.report.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class AccessDelayTest {
  /** One device, whose packets are each answered after 4 ms if their preamble is heard. */
  private static final Scenario CELL =
      Scenario.of(
          "clock=virtual",
          "dashboard.enabled=off",
          "slots=2000",
          "cell.devices=1",
          "traffic.activity=1",
          "access={scheme=two-step, period=1ms, detection=1, tries=1, repeat.chance=0}",
          "expect={access-delay-p99=5ms, delivered-within={time=4ms, share=0.99}}");

  @Test
  void delaysReachTheLimitsAndTheMeters() {
    try (Meters meters = new Meters(CELL)) {
      Totals total = Run.of(CELL).observedBy(meters).execute().total();
      assertThat(Verdict.of(CELL, total)).hasSize(2).allMatch(Verdict::met);
      assertThat(meters.scrape().lines())
          .contains(
              "grantfree_access_delay_seconds_bucket{cell=\"0\",le=\"0.003\"} 0",
              "grantfree_access_delay_seconds_bucket{cell=\"0\",le=\"0.005\"} 2000",
              "grantfree_measure{cell=\"0\",measure=\"access-delay-p99-ms\"} 4.0",
              "grantfree_measure{cell=\"0\",measure=\"delivered-within\"} 1.0");
    }
  }

  @Test
  void abandonedPacketsCountAgainstBothLimits() {
    Scenario lossy = CELL.with("access.detection", 0.9);
    Totals total = Run.of(lossy).execute().total();
    assertThat(total.sums().valueOrNaN(Measures.ACCESS_DELAY_P99_MS)).isEqualTo(4);
    assertThat(total.sums().valueOrNaN(Measures.DELIVERED_WITHIN)).isCloseTo(0.9, within(0.03));
    assertThat(Verdict.of(lossy, total)).hasSize(2).noneMatch(Verdict::met);
  }

  @Test
  void aShareNeedsItsTime() {
    assertThatThrownBy(() -> Scenario.of("expect.delivered-within.share=0.9"))
        .hasMessageContaining("needs expect.delivered-within.time");
  }
}
