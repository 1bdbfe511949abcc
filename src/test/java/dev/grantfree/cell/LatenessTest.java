package dev.grantfree.cell;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.cell.context.LatenessDiagnosis;
import dev.grantfree.measure.Samples;
import dev.grantfree.measure.SlotTotals;
import dev.grantfree.scenario.Scenario;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LatenessTest {
  private static final Scenario SCENARIO =
      Scenario.of("slot=1s", "receiver.budget=4s", "threads=1");

  @ParameterizedTest
  @CsvSource({
    "900, 100, the air",
    "100, 900, the receiver",
    "50, 3500, the receiver",
    "100, 100, the host"
  })
  void aRunThatLosesSlotsNamesTheCause(long airMillis, long recoveryMillis, String cause) {
    LatenessDiagnosis lateness = new LatenessDiagnosis();
    lateness.simulatedSince(lateness.airTime() - airMillis * 1_000_000);

    assertThat(lateness.warning(SCENARIO, 1, slots(50, recoveryMillis)).orElseThrow())
        .startsWith("5.00% of the slots")
        .contains("because of " + cause);
    assertThat(lateness.warning(SCENARIO, 1, slots(5, recoveryMillis))).isEmpty();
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
