package dev.grantfree.cell;

import akka.actor.ActorSystem;
import akka.dispatch.DispatcherPrerequisites;
import akka.dispatch.ExecutorServiceConfigurator;
import akka.dispatch.ExecutorServiceFactory;
import com.typesafe.config.Config;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Lets a cell's thread run recoveries whenever its actors are idle. A run then needs no more
 * threads than cores, and those seldom sleep: waking a thread costs about as much as a short
 * recovery.
 */
final class SharedRecoveries extends akka.actor.setup.Setup {
  private final Queue<Runnable> waiting = new ConcurrentLinkedQueue<>();

  static SharedRecoveries of(ActorSystem.Settings settings) {
    return settings.setup().get(SharedRecoveries.class).orElseThrow();
  }

  /** To be called on the cell's thread only, as nothing wakes it for a new recovery. */
  Executor sharedWith(Executor otherThreads) {
    return recovery -> {
      waiting.add(recovery);
      otherThreads.execute(this::runOne);
    };
  }

  private void runOne() {
    Runnable recovery = waiting.poll();
    if (recovery != null) {
      recovery.run();
    }
  }

  /** The executor of the cell's dispatcher. Akka creates it by name. */
  public static final class CellThread extends ExecutorServiceConfigurator {
    private final SharedRecoveries recoveries;

    public CellThread(Config config, DispatcherPrerequisites prerequisites) {
      super(config, prerequisites);
      this.recoveries = of(prerequisites.settings());
    }

    @Override
    public ExecutorServiceFactory createExecutorServiceFactory(String id, ThreadFactory threads) {
      return () ->
          new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, recoveries.new ActorsFirst(), threads);
    }
  }

  private final class ActorsFirst extends LinkedBlockingQueue<Runnable> {
    private static final long serialVersionUID = 1L;

    @Override
    public Runnable take() throws InterruptedException {
      Runnable recovery = isEmpty() ? waiting.poll() : null;
      return recovery != null ? recovery : super.take();
    }
  }
}
