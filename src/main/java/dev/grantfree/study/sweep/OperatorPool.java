package dev.grantfree.study.sweep;

import com.typesafe.config.Config;
import dev.grantfree.io.config.SettingValues;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.kernel.PilotOperators;
import dev.grantfree.scenario.Scenario;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Shares the pilots' operators among all trials with the same pilots. Idle operators are dropped
 * when others are needed, and a trial waits while its own would not fit beside those in use.
 */
final class OperatorPool {
  /** The rest of the heap is for sketches and training. */
  private static final double HEAP_SHARE = 0.4;

  private final Map<String, SharedOperators> entries = new HashMap<>();
  private final Map<String, Configuration> chosen = new ConcurrentHashMap<>();

  /** What the operators depend on, from a scenario's complete settings. */
  static String key(Config settings) {
    Config cell = settings.getConfig("cell");
    return SettingValues.spelt(
            cell.withoutPath("noise-variance")
                .withoutPath("snr-db")
                .withoutPath("signal-power")
                .withoutPath("impairments"))
        + settings.getString("receiver.kernel")
        + settings.getString("seed");
  }

  <T> T with(Scenario scenario, Function<TrialReceiver, T> work) {
    SharedOperators entry = acquire(key(scenario.given()), scenario.kernelBytes());
    try {
      return work.apply(TrialReceiver.of(scenario, entry.operators(scenario), chosen));
    } finally {
      release(entry);
    }
  }

  private synchronized SharedOperators acquire(String key, long bytes) {
    while (!entries.containsKey(key) && !makeRoom(bytes)) {
      try {
        wait();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new IllegalStateException("the study was interrupted", e);
      }
    }
    SharedOperators entry = entries.computeIfAbsent(key, unused -> new SharedOperators(bytes));
    entry.users++;
    notifyAll();
    return entry;
  }

  private boolean makeRoom(long bytes) {
    entries.values().removeIf(entry -> entry.users == 0);
    long held = entries.values().stream().mapToLong(entry -> entry.bytes).sum();
    return held == 0 || held + bytes <= HEAP_SHARE * Runtime.getRuntime().maxMemory();
  }

  private synchronized void release(SharedOperators entry) {
    entry.users--;
    notifyAll();
  }

  private static final class SharedOperators {
    private final long bytes;
    private int users;
    private @Nullable PilotOperators operators;

    SharedOperators(long bytes) {
      this.bytes = bytes;
    }

    synchronized PilotOperators operators(Scenario scenario) {
      if (operators == null) {
        operators = scenario.newOperators();
      }
      return operators;
    }
  }
}
