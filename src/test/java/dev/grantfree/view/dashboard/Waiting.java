package dev.grantfree.view.dashboard;

import java.io.UncheckedIOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** For what another process does in its own time. */
final class Waiting {
  private Waiting() {}

  /** Repeats {@code assertion} until it holds, and lets it fail after two minutes. */
  static void eventually(Runnable assertion) {
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(2);
    while (true) {
      try {
        assertion.run();
        return;
      } catch (AssertionError | UncheckedIOException notYet) {
        if (System.nanoTime() > deadline) {
          throw notYet;
        }
        LockSupport.parkNanos(100_000_000);
      }
    }
  }
}
