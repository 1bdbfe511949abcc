package dev.grantfree.view.dashboard;

import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;

/** Keeps the server up after a run just long enough for open tabs and Prometheus to see the end. */
final class Viewers {
  private static final long WATCHING_NANOS = TimeUnit.SECONDS.toNanos(5);
  private static final long LINGER_NANOS = TimeUnit.SECONDS.toNanos(2);

  private volatile OptionalLong lastSeen = OptionalLong.empty();
  private volatile OptionalLong ended = OptionalLong.empty();

  void seen() {
    lastSeen = OptionalLong.of(System.nanoTime());
  }

  void runEnded() {
    ended = OptionalLong.of(System.nanoTime());
  }

  boolean hasRunEnded() {
    return ended.isPresent();
  }

  /** Waits until two seconds after the run's end; returns at once if nobody is watching. */
  void letSeeTheEnd() {
    if (ended.isEmpty()
        || lastSeen.isEmpty()
        || ended.getAsLong() - lastSeen.getAsLong() > WATCHING_NANOS) {
      return;
    }
    try {
      TimeUnit.NANOSECONDS.sleep(ended.getAsLong() + LINGER_NANOS - System.nanoTime());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
