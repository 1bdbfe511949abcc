package dev.grantfree.study.sweep;

import com.typesafe.config.Config;
import dev.grantfree.io.config.SettingValues;
import dev.grantfree.receiver.kernel.Kernel;
import dev.grantfree.scenario.Scenario;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Lends one kernel to all trials with the same pilots. Idle kernels go when another is needed, and
 * a trial waits while its kernel would not fit beside those in use.
 */
final class KernelPool {
  /** The rest of the heap is for sketches and training. */
  private static final double HEAP_SHARE = 0.4;

  private final Map<String, SharedKernel> entries = new HashMap<>();

  /** What a kernel depends on, from a scenario's complete settings. */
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

  <T> T with(Scenario scenario, Function<Kernel, T> work) {
    SharedKernel entry = acquire(key(scenario.given()), scenario.kernelBytes());
    try {
      return work.apply(entry.kernel(scenario));
    } finally {
      release(entry);
    }
  }

  private synchronized SharedKernel acquire(String key, long bytes) {
    while (!entries.containsKey(key) && !makeRoom(bytes)) {
      try {
        wait();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new IllegalStateException("the study was interrupted", e);
      }
    }
    SharedKernel entry = entries.computeIfAbsent(key, unused -> new SharedKernel(bytes));
    entry.users++;
    notifyAll();
    return entry;
  }

  private boolean makeRoom(long bytes) {
    entries.values().removeIf(entry -> entry.users == 0);
    long held = entries.values().stream().mapToLong(entry -> entry.bytes).sum();
    return held == 0 || held + bytes <= HEAP_SHARE * Runtime.getRuntime().maxMemory();
  }

  private synchronized void release(SharedKernel entry) {
    entry.users--;
    notifyAll();
  }

  private static final class SharedKernel {
    private final long bytes;
    private int users;
    private @Nullable Kernel kernel;

    SharedKernel(long bytes) {
      this.bytes = bytes;
    }

    synchronized Kernel kernel(Scenario scenario) {
      if (kernel == null) {
        kernel = scenario.newKernel();
      }
      return kernel;
    }
  }
}
