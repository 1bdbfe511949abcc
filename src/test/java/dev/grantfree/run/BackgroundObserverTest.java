package dev.grantfree.run;

import static dev.grantfree.testing.SlotRecords.dropped;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grantfree.cell.observer.RunEvent;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.cell.observer.RunSummary;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class BackgroundObserverTest {
  private static final RunSummary SUMMARY = new RunSummary(true, "", 0, List.of(), List.of());

  private final List<Long> heard = new ArrayList<>();

  @Test
  void aStalledObserverDelaysNoSlotAndThenHearsOfAllInOrder() {
    CompletableFuture<Void> disk = new CompletableFuture<>();
    try (BackgroundObserver background = hearing(disk::join)) {
      LongStream.range(0, BackgroundObserver.CAPACITY)
          .forEach(slot -> background.onEvent(new RunEvent.Settled(dropped(0, slot))));
      assertThat(heard).isEmpty();

      disk.complete(null);
      LongStream.range(BackgroundObserver.CAPACITY, 50_000)
          .forEach(slot -> background.onEvent(new RunEvent.Settled(dropped(0, slot))));
      background.onEvent(new RunEvent.Ended(SUMMARY));
    }

    assertThat(heard).isEqualTo(LongStream.range(0, 50_000).boxed().toList());
  }

  @Test
  void itsFailureReachesTheRun() {
    RuntimeException diskFull = new IllegalStateException("No space left on device");
    try (BackgroundObserver background =
        hearing(
            () -> {
              throw diskFull;
            })) {
      background.onEvent(new RunEvent.Settled(dropped(0, 0)));

      assertThatThrownBy(() -> background.onEvent(new RunEvent.Ended(SUMMARY))).isSameAs(diskFull);
      assertThatThrownBy(() -> background.onEvent(new RunEvent.Settled(dropped(0, 1))))
          .isSameAs(diskFull);
    }
  }

  private BackgroundObserver hearing(Runnable before) {
    return new BackgroundObserver(
        RunObserver.ofSlots(
            slot -> {
              before.run();
              heard.add(slot.slot());
            }));
  }
}
