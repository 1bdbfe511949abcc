package dev.grantfree.adapt.controller;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grantfree.adapt.Fixtures;
import dev.grantfree.adapt.catalogue.CatalogueEntry;
import dev.grantfree.scenario.CostSettings;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CostModelTest {
  private static final CatalogueEntry USED = Fixtures.entry(1, 1e6, -20, -3);
  private static final CatalogueEntry IDLE = Fixtures.entry(2, 4e6, -40, -3);

  private final CostModel measured =
      new MeasuredCosts(
          Map.of(
              USED.choice(), MeasuredCosts.pace(100_000, USED.work()),
              IDLE.choice(), MeasuredCosts.pace(400_000, IDLE.work())));

  @Test
  void theVirtualCostIsTheOverheadPlusTheWorkOfThatManySenders() {
    CostModel costs = new ModelledCosts(new CostSettings(1e10, Duration.ofNanos(20_000), 1));
    assertThat(costs.serviceNanos(USED, 10)).isEqualTo(120_000);
    assertThat(costs.serviceNanos(USED, 35)).isEqualTo(170_000);
    assertThat(costs.serviceNanos(USED, 0)).isEqualTo(120_000);
    assertThat(costs.serviceNanos(USED, 500)).isEqualTo(220_000);
  }

  @Test
  void aBusierMachineRaisesTheCostOfEntriesNotInUseToo() {
    serve(500, 300_000);
    assertThat(expected(USED)).isCloseTo(300_000, withinPercentage(2));
    assertThat(expected(IDLE)).isCloseTo(1_200_000, withinPercentage(15));
  }

  @Test
  void oneLongPauseHardlyMovesTheCost() {
    serve(1, 50_000_000);
    assertThat(expected(USED)).isCloseTo(100_000, withinPercentage(3));
  }

  @Test
  void aCostTooHighToBeTriedAgainDecays() {
    serve(500, 2_000_000);
    for (int slot = 0; slot < 500; slot++) {
      measured.shedWhileIdle();
    }
    assertThat(expected(USED)).isLessThan(150_000);
  }

  @Test
  void unsteadyTimingsWidenTheSafetyMargin() {
    serve(300, 100_000);
    double steady = measured.safetyFactor(USED, 10);
    for (int pair = 0; pair < 150; pair++) {
      serve(1, 50_000);
      serve(1, 150_000);
    }
    assertThat(measured.safetyFactor(USED, 10)).isGreaterThan(Math.max(1.5, steady));
  }

  private void serve(int slots, long nanos) {
    for (int slot = 0; slot < slots; slot++) {
      measured.measured(new RecoveryPlan(USED, 0, expected(USED)), nanos, 0);
    }
  }

  private long expected(CatalogueEntry entry) {
    return measured.serviceNanos(entry, Fixtures.USUAL_SENDERS);
  }
}
