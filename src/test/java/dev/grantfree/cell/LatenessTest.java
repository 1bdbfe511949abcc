package dev.grantfree.cell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.cell.clock.HostProbe;
import dev.grantfree.cell.context.LatenessDiagnosis;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.measure.Outcome;
import dev.grantfree.measure.Samples;
import dev.grantfree.measure.SlotResult;
import dev.grantfree.measure.SlotTotals;
import dev.grantfree.measure.Timing;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LatenessTest {
  private static final Scenario SCENARIO =
      Scenario.of("slot=1s", "receiver.budget=4s", "threads=1");
  private static final long BUDGET_NANOS = SCENARIO.receiver().budget().toNanos();

  @ParameterizedTest
  @CsvSource({
    "900, 100, 0, 0, the air",
    "100, 900, 0, 0, the receiver",
    "50, 3500, 0, 0, the receiver",
    "100, 100, 9000, 0, 'the host: during the run, even a thread with no work woke too late 5.1'",
    "100, 100, 4500, 0, other work",
    "100, 100, 0, 40, 'the budget: 80% of them had less than the 4,000 ms that the run began with, down to 1.00 ms'",
    "100, 100, 4500, 40, the budget",
    "100, 100, 9000, 5, the host"
  })
  void aRunThatLosesSlotsNamesTheCause(
      long airMillis,
      long recoveryMillis,
      long pauseMillis,
      int lostUnderLowerBudget,
      String cause) {
    LatenessDiagnosis lateness = new LatenessDiagnosis();
    lateness.simulatedSince(lateness.airTime() - airMillis * 1_000_000);
    for (int slot = 0; slot < 50; slot++) {
      long budget = slot < lostUnderLowerBudget ? 1_000_000 : BUDGET_NANOS;
      lateness.settled(
          SlotResult.dropped(0, slot, new Timing(0, 0, budget, 0, 0), 0), BUDGET_NANOS);
    }
    HostProbe host = pausedFor(pauseMillis, false);

    assertThat(lateness.warning(SCENARIO, 1, slots(50, recoveryMillis), host).orElseThrow())
        .startsWith("5.00% of the slots")
        .contains("because of " + cause);
    assertThat(lateness.warning(SCENARIO, 1, slots(5, recoveryMillis), host)).isEmpty();
  }

  @Test
  void theFloorCountsAllTicksOfAPauseUnlessItWasTheCollectors() {
    // Of a pause of 24 s, the last 3.9 s still leave time for a recovery.
    assertThat(LatenessDiagnosis.floor(SCENARIO, slots(0, 100), pausedFor(24_000, false)))
        .isCloseTo(1 - 20.1 / 100, within(1e-3));
    assertThat(LatenessDiagnosis.floor(SCENARIO, slots(0, 100), pausedFor(24_000, true))).isOne();
    assertThat(LatenessDiagnosis.floor(SCENARIO, slots(0, 100), new HostProbe())).isNull();
  }

  @Test
  void theUsualWaitIsTheMedianTimeBeforeARecoveryBegins() {
    LatenessDiagnosis lateness = new LatenessDiagnosis();
    assertThat(lateness.usualWaitNanos()).isZero();
    for (long wait : new long[] {400_000, 900_000, 50_000_000}) {
      Timing timing = new Timing(wait + 3_000_000, 3_000_000, BUDGET_NANOS, 0, 0);
      lateness.settled(
          new SlotResult(0, 0, Outcome.ON_TIME, timing, null, null, 0, null), BUDGET_NANOS);
    }

    assertThat(lateness.usualWaitNanos()).isCloseTo(900_000, within(30_000L));
  }

  @Test
  void aLiveRunMeasuresItsFloorAndBlamesAScheduledBudget() {
    RunSummary run =
        Run.of(
                Scenario.of(
                    "cell={devices=32, pilot-length=16}",
                    "receiver={algorithm=omp, budget=10s}",
                    "slot=50ms",
                    "slots=10",
                    "dashboard.enabled=off",
                    "traffic.changes=[{at-slot=2, budget=1us}]"))
            .execute();

    assertThat(run.hostFloor()).isOne();
    assertThat(run.warnings()).anyMatch(line -> line.contains("because of the budget"));
  }

  /** A probe of 100 s, which begins with one pause. */
  private static HostProbe pausedFor(long pauseMillis, boolean collected) {
    HostProbe host = new HostProbe();
    for (long millis = pauseMillis; millis <= 100_000; millis += 10) {
      host.woke(millis * 1_000_000, collected);
    }
    return host;
  }

  private static SlotTotals slots(int dropped, long recoveryMillis) {
    Samples recovery = Samples.coarse();
    recovery.add(recoveryMillis * 1_000_000, 1);
    return new SlotTotals(
        1000,
        1000 - dropped,
        0,
        dropped,
        0,
        0,
        recovery.distribution(),
        recovery.distribution(),
        0);
  }
}
