package dev.grantfree.cell;

import akka.actor.BootstrapSetup;
import akka.actor.setup.ActorSystemSetup;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.DispatcherSelector;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.grantfree.cell.context.RunContext;
import java.util.concurrent.Executor;

/**
 * The threads of a run. A cell's station and devices share one, as a message between them then
 * costs a fraction of what waking another thread would.
 *
 * @param cells how many run here
 */
record Dispatchers(int workers, int cells, boolean lendsCellThread) {
  private static final String WORKERS = "grantfree.workers";
  private static final String STREAM = "grantfree.stream";
  private static final String CELLS = "grantfree.cells-";

  private static final String AKKA =
      """
      akka {
        actor.provider = local
        # Nothing here is serialised, and loading the serialisers is slow.
        library-extensions = []
        # The run decides what a shutdown or a fatal error means, so that its results are kept.
        jvm-exit-on-fatal-error = off
        jvm-shutdown-hooks = off
        coordinated-shutdown.run-by-jvm-shutdown-hook = off
        daemonic = on
        log-dead-letters = off
        loglevel = ERROR
        stdout-loglevel = OFF
        actor.default-dispatcher.fork-join-executor.parallelism-max = 2
      }
      """;

  // Not fork-join: on JDK 17, busy actors there starve the messages that come from outside.
  private static final String POOL =
      """
      %s {
        type = Dispatcher
        executor = thread-pool-executor
        throughput = 1000
        thread-pool-executor { fixed-pool-size = %s, allow-core-timeout = off }
      }
      """;

  static Dispatchers of(RunContext run) {
    return new Dispatchers(
        run.scenario().workers(), run.cells().size(), !run.pacing().isRealTime());
  }

  ActorSystemSetup systemSetup() {
    return ActorSystemSetup.create(BootstrapSetup.create(config()), new SharedRecoveries());
  }

  Config config() {
    StringBuilder text = new StringBuilder(AKKA);
    text.append(POOL.formatted(WORKERS, poolSize())).append(POOL.formatted(STREAM, 1));
    for (int thread = 0; thread < workers; thread++) {
      text.append(POOL.formatted(CELLS + thread, 1));
    }
    if (cellThreadRecovers()) {
      text.append(
          "%s.executor = \"%s\"".formatted(ofCell(0), SharedRecoveries.CellThread.class.getName()));
    }
    return ConfigFactory.parseString(text.toString())
        .withFallback(ConfigFactory.defaultReference());
  }

  /** The dispatcher of the cell that is at {@code position} among those that run here. */
  String ofCell(int position) {
    return CELLS + position % workers;
  }

  /** The stream shares the thread of a lone cell, but must not wait behind many. */
  String ofStream() {
    return cells == 1 || cellThreadRecovers() ? ofCell(0) : STREAM;
  }

  /** Where the stream has its recoveries run. */
  Executor recoveries(ActorSystem<?> system) {
    Executor pool =
        poolSize() == 0
            ? unused -> {}
            : system.dispatchers().lookup(DispatcherSelector.fromConfig(WORKERS));
    return cellThreadRecovers()
        ? SharedRecoveries.of(system.classicSystem().settings()).sharedWith(pool)
        : pool;
  }

  private int poolSize() {
    return cellThreadRecovers() ? workers - 1 : workers;
  }

  /**
   * If all cells share one thread and have no deadline to keep, that thread also does recoveries.
   */
  private boolean cellThreadRecovers() {
    return lendsCellThread && (cells == 1 || workers == 1);
  }
}
