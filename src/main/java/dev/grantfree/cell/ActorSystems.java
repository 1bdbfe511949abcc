package dev.grantfree.cell;

import akka.Done;
import akka.actor.typed.ActorSystem;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Ends actor systems. */
public final class ActorSystems {
  private ActorSystems() {}

  /** Waits no longer than {@code patience}, as Akka's shutdown can be slow, or never finish. */
  public static void stop(ActorSystem<?> system, Duration patience) {
    system.terminate();
    system
        .getWhenTerminated()
        .toCompletableFuture()
        .copy()
        .completeOnTimeout(Done.done(), patience.toMillis(), TimeUnit.MILLISECONDS)
        .join();
  }
}
