package dev.grantfree.cell.clock;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class WallClockTest {
  @Test
  @Timeout(60)
  void withACoarseTimerAThreadLivesUntilTheClockIsClosed() throws InterruptedException {
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    List<Thread> sleepers;
    try (WallClock unused = new WallClock(true)) {
      sleepers =
          Thread.getAllStackTraces().keySet().stream()
              .filter(
                  thread ->
                      thread.getName().equals("grantfree-fine-timer") && !before.contains(thread))
              .toList();
    }

    assertThat(sleepers).singleElement().matches(Thread::isDaemon);
    sleepers.get(0).join();
  }
}
