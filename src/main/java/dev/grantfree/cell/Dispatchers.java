package dev.grantfree.cell;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;

/**
 * The threads of a run. A cell's station and devices share one, as a message between them then
 * costs a fraction of what waking another thread would. Recoveries have a pool of their own.
 */
final class Dispatchers {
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

  private Dispatchers() {}

  static Config config(int workers) {
    StringBuilder text = new StringBuilder(AKKA);
    text.append(POOL.formatted(WORKERS, workers)).append(POOL.formatted(STREAM, 1));
    for (int thread = 0; thread < workers; thread++) {
      text.append(POOL.formatted(CELLS + thread, 1));
    }
    return ConfigFactory.parseString(text.toString())
        .withFallback(ConfigFactory.defaultReference());
  }

  /** The dispatcher of the cell that is at {@code position} among those that run here. */
  static String ofCell(int position, int workers) {
    return CELLS + position % workers;
  }

  /** The stream shares the thread of a lone cell, but must not wait behind many. */
  static String ofStream(Setup setup, int cells) {
    return cells == 1 || singleThreaded(setup) ? CELLS + 0 : STREAM;
  }

  static String ofWorkers(Setup setup) {
    return singleThreaded(setup) ? CELLS + 0 : WORKERS;
  }

  /** With no deadline to keep, one thread means one core: studies run one such trial on each. */
  private static boolean singleThreaded(Setup setup) {
    return setup.virtual() && setup.workers() == 1;
  }
}
