package dev.grantfree.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class ParallelTest {
  private final Semaphore started = new Semaphore(0);
  private final CountDownLatch interrupted = new CountDownLatch(1);

  @Test
  void resultsKeepTheOrderOfTheItemsWhenTheFirstEndsLast() {
    Supplier<String> first =
        () -> {
          started.acquireUninterruptibly();
          return "a";
        };
    Supplier<String> third =
        () -> {
          started.release();
          return "c";
        };
    assertThat(run(List.of(first, () -> "b", third))).containsExactly("a", "b", "c");
  }

  @Test
  void aFailureIsThrownAsItIsAndInterruptsAnEarlierItem() throws InterruptedException {
    BadInputException failure = new BadInputException("broken");
    Supplier<String> failing =
        () -> {
          started.acquireUninterruptibly();
          throw failure;
        };
    assertThatThrownBy(() -> run(List.of(this::endless, failing))).isSameAs(failure);
    interrupted.await();
  }

  @Test
  void anInterruptOfTheCallerStopsTheWorkAndIsKept() throws InterruptedException {
    Thread caller = Thread.currentThread();
    Supplier<String> interrupting =
        () -> {
          started.acquireUninterruptibly();
          caller.interrupt();
          return "";
        };
    assertThatThrownBy(() -> run(List.of(this::endless, interrupting)))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    interrupted.await();
  }

  @Test
  void oneItemStaysOnTheCallingThreadAndSeveralGoToDaemons() {
    Supplier<Thread> thread = Thread::currentThread;
    assertThat(run(List.of(thread))).containsExactly(Thread.currentThread());
    assertThat(run(List.of(thread, thread))).hasSize(2).allMatch(Thread::isDaemon);
  }

  private static <R> List<R> run(List<Supplier<R>> items) {
    return Parallel.map("test", 2, items, Supplier::get);
  }

  private String endless() {
    started.release();
    try {
      new CountDownLatch(1).await();
    } catch (InterruptedException expected) {
      interrupted.countDown();
    }
    return "";
  }
}
