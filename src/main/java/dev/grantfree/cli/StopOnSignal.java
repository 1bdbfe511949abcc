package dev.grantfree.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** While open, Ctrl-C (or SIGTERM) stops a run, and the JVM waits for its results to be written. */
final class StopOnSignal implements AutoCloseable {
  /** Not all of the preparation can be stopped, and there is nothing to keep of it. */
  private static final Duration WAIT_WITHOUT_RESULTS = Duration.ofSeconds(3);

  private static final Duration LONGEST_WAIT = Duration.ofMinutes(2);

  private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
  private final Thread hook;

  /** {@code cleanUp} runs just before the JVM ends on a signal. */
  StopOnSignal(Runnable stop, Path results, Runnable cleanUp) {
    hook =
        new Thread(
            () -> {
              stop.run();
              awaitClose(WAIT_WITHOUT_RESULTS);
              if (Files.exists(results.resolve("slots.csv"))) {
                awaitClose(LONGEST_WAIT);
              }
              cleanUp.run();
            },
            "grantfree-stop");
    Runtime.getRuntime().addShutdownHook(hook);
  }

  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException alreadyExiting) {
      closed.complete(true);
    }
  }

  private void awaitClose(Duration longest) {
    closed.copy().completeOnTimeout(false, longest.toMillis(), TimeUnit.MILLISECONDS).join();
  }
}
