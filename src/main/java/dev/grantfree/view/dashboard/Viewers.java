package dev.grantfree.view.dashboard;

import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/** Keeps the server up after a run just long enough for open tabs and Prometheus to see the end. */
final class Viewers {
  private static final long WATCHING_NANOS = TimeUnit.SECONDS.toNanos(5);
  private static final long LINGER_NANOS = TimeUnit.SECONDS.toNanos(2);

  private final LongSupplier nanoTime;
  private volatile OptionalLong lastSeen = OptionalLong.empty();
  private volatile OptionalLong ended = OptionalLong.empty();

  Viewers(LongSupplier nanoTime) {
    this.nanoTime = nanoTime;
  }

  void seen() {
    lastSeen = OptionalLong.of(nanoTime.getAsLong());
  }

  void runEnded() {
    ended = OptionalLong.of(nanoTime.getAsLong());
  }

  /** Whether somebody has looked lately, or shortly before the run's end. */
  boolean isWatched() {
    return lastSeen.isPresent()
        && ended.orElseGet(nanoTime) - lastSeen.getAsLong() <= WATCHING_NANOS;
  }

  boolean hasRunEnded() {
    return ended.isPresent();
  }

  /** What is left of the two seconds after the run's end; 0 if nobody is watching. */
  long nanosToLinger() {
    if (ended.isEmpty() || !isWatched()) {
      return 0;
    }
    return Math.max(0, ended.getAsLong() + LINGER_NANOS - nanoTime.getAsLong());
  }

  void letSeeTheEnd() {
    try {
      TimeUnit.NANOSECONDS.sleep(nanosToLinger());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
