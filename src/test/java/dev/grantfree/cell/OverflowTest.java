package dev.grantfree.cell;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.cell.access.RunSetup;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.SlotTotals;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A virtual cell that is offered ten times what its one worker can recover. */
@Timeout(120)
class OverflowTest {
  private static final long MILLI = 1_000_000;

  @Test
  void dropOldestServesTheLatestSlots() {
    Cells.Log log = overload("drop-oldest", "1s");

    // The worker frees at 11 ms, just as slot 10 ends, when 6 to 9 are waiting.
    assertThat(served(log)).startsWith(0L, 6L, 16L, 26L);
    assertThat(log.total().slots().onTime()).isEqualTo(34);
    assertThat(log.slots()).allMatch(slot -> slot.result().timing().queueDepth() <= 4);
  }

  @Test
  void dropNewestServesTheSlotsThatFoundRoom() {
    Cells.Log log = overload("drop-newest", "1s");

    assertThat(served(log)).startsWith(0L, 1L, 2L, 3L, 4L, 10L, 20L);
    assertThat(log.total().slots().onTime()).isEqualTo(34);
    assertThat(log.total().slots().latency().quantile(1)).hasValue(50 * MILLI);
  }

  @Test
  void aSlotThatCannotBeOnTimeIsShedAndNotComputed() {
    Cells.Log log = overload("drop-newest", "12ms");

    assertThat(log.total().slots().late()).isZero();
    assertThat(log.total().slots().onTime()).isBetween(29L, 31L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1ms", "10ms", "10s"})
  void backpressureDropsNothingAndReportsTheLag(String budget) {
    SlotTotals slots = overload("backpressure", budget).total().slots();

    assertThat(slots.dropped()).isZero();
    // The last slot gets into the queue when slot 295 starts, and ended at 300 ms.
    assertThat(slots.maxClockLagNanos()).isEqualTo((1 + 295 * 10 - 300) * MILLI);
    assertThat(slots.latency().quantile(1)).hasValue((1 + 300 * 10 - 300) * MILLI);
  }

  @Test
  void tenModelledWorkersKeepUp() {
    RunSetup setup =
        Cells.with(Cells.setup("receiver.cost.workers=10"), new Cells.FixedCost(10 * MILLI));

    assertThat(Cells.run(setup).total().slots().onTime()).isEqualTo(300);
  }

  private static Cells.Log overload(String policy, String budget) {
    RunSetup setup =
        Cells.setup("receiver.queue=4", "receiver.overflow=" + policy, "receiver.budget=" + budget);
    return Cells.run(Cells.with(setup, new Cells.FixedCost(10 * MILLI)));
  }

  private static List<Long> served(Cells.Log log) {
    return log.slots().stream().filter(slot -> slot.score() != null).map(SlotRecord::slot).toList();
  }
}
