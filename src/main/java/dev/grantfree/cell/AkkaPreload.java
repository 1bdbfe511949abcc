package dev.grantfree.cell;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.Behaviors;
import akka.stream.javadsl.Source;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Starts and ends an empty actor system while a command prepares, as Akka's first start is slow.
 */
public final class AkkaPreload {
  private static final Duration PATIENCE = Duration.ofSeconds(1);
  private static @Nullable CompletableFuture<?> loading;

  private AkkaPreload() {}

  public static synchronized void start() {
    if (loading == null) {
      // SLF4J complains on the screen if one thread logs while another is starting it.
      LoggerFactory.getILoggerFactory();
      loading = CompletableFuture.runAsync(AkkaPreload::load);
    }
  }

  /** Two threads that initialise Scala's classes at once can deadlock, so a run waits here. */
  static synchronized void await() {
    if (loading != null) {
      // The real start meets the same failure, and reports it.
      loading.handle((done, failure) -> true).join();
    }
  }

  private static void load() {
    ActorSystem<Void> system =
        ActorSystem.create(
            Behaviors.empty(), "preload", new Dispatchers(1, 1, false).systemSetup());
    try {
      Source.single(1).run(system).toCompletableFuture().join();
    } finally {
      ActorSystems.stop(system, PATIENCE);
    }
  }
}
