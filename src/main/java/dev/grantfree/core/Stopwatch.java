package dev.grantfree.core;

import java.time.Duration;
import java.util.function.IntConsumer;

/** Times work on the wall clock. */
public final class Stopwatch {

  public static final double NANOS_PER_MILLI = 1e6;

  private Stopwatch() {}

  public static long nanos(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return System.nanoTime() - start;
  }

  /**
   * Calls {@code round} with 0, 1, 2 and so on: {@code fewest} times, and then until the time is
   * up.
   */
  public static void repeat(int fewest, Duration time, IntConsumer round) {
    long start = System.nanoTime();
    for (int count = 0; count < fewest || System.nanoTime() - start < time.toNanos(); count++) {
      round.accept(count);
    }
  }
}
