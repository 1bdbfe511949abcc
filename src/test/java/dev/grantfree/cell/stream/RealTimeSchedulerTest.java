package dev.grantfree.cell.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.grantfree.cell.Cells;
import dev.grantfree.measure.Outcome;
import dev.grantfree.measure.SlotResult;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.SlotPrior;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The real-time queue, on a clock that the test moves. */
class RealTimeSchedulerTest {
  private static final long MILLI = 1_000_000;

  private final List<SlotResult> results = new ArrayList<>();
  private final ReceiverSetup setup =
      Cells.receiver(
          Cells.with(
              Cells.setup("clock=real-time", "threads=1", "receiver.queue=3"),
              new Cells.FixedCost(MILLI)));
  private final AtomicLong now = new AtomicLong();
  private final Scheduler scheduler = new RealTimeScheduler(setup, 1, now::get, results::add);

  @Test
  void cellsThatCannotAllBeServedTakeTurns() {
    int[] served = new int[5];
    for (int slot = 0; slot < 50; slot++) {
      now.set(slot * 100 * MILLI);
      for (int cell = 0; cell < served.length; cell++) {
        scheduler.accept(slot(cell, slot, 2 * MILLI));
      }
      for (List<RecoveryTask> batch = scheduler.nextBatch();
          !batch.isEmpty();
          batch = scheduler.nextBatch()) {
        batch.forEach(task -> served[task.slot().cell()]++);
        now.addAndGet(batch.size() * MILLI);
      }
    }

    assertThat(served).containsOnly(20);
    assertThat(results).hasSize(150);
  }

  @Test
  void batchesOnlyAsManyAsTheDeadlinesAllow() {
    IntStream.range(0, 20).forEach(cell -> scheduler.accept(slot(cell, 0, 6 * MILLI)));

    assertThat(scheduler.nextBatch()).hasSize(3);
    now.set(3 * MILLI);
    assertThat(scheduler.nextBatch()).hasSize(1);
  }

  @Test
  void aSlotIsShedAtItsDeadlineThoughNoWorkerComes() {
    scheduler.accept(slot(0, 0, MILLI));
    now.set(MILLI);
    scheduler.accept(slot(0, 1, MILLI));

    assertThat(results)
        .extracting(SlotResult::slot, SlotResult::outcome)
        .containsExactly(tuple(0L, Outcome.DROPPED));
  }

  @Test
  void aBriefRecoveryStaysOnTheCellsThreadUntilThatFallsBehind() {
    Scheduler brief =
        new RealTimeScheduler(
            Cells.receiver(
                Cells.with(
                    Cells.setup("clock=real-time", "threads=2"), new Cells.FixedCost(MILLI / 10))),
            1,
            now::get,
            results::add);
    brief.accept(slot(0, 0, 8 * MILLI));
    List<RecoveryTask> first = brief.nextBatch();
    assertThat(brief.isBrief(first)).isTrue();
    brief.finished(new RecoveryTask.Done(first.get(0), null, 0, 0, 0));

    List<Slot> overdue = List.of(slot(0, 1, 8 * MILLI), slot(0, 2, 8 * MILLI));
    now.set(2 * MILLI);
    brief.accept(overdue.get(0));
    assertThat(brief.isBrief(brief.nextBatch())).isFalse();
    brief.accept(overdue.get(1));
    assertThat(brief.nextBatch()).as("a second worker's batch").isEmpty();
  }

  private Slot slot(int cell, long slot, long budgetNanos) {
    Transmission air =
        setup.catalogue().belief().draw(setup.scenario().conditions(), "test", cell, slot);
    return new Slot(cell, slot, now.get(), budgetNanos, setup.catalogue(), air, SlotPrior.NONE);
  }
}
