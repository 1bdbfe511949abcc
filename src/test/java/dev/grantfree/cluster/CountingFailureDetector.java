package dev.grantfree.cluster;

import akka.event.EventStream;
import akka.remote.FailureDetector;
import com.typesafe.config.Config;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Measures a node's silence in the checks that Akka makes, and not in time, so that a pause of this
 * JVM loses no node. Akka creates one by name for each node that it watches.
 */
public final class CountingFailureDetector implements FailureDetector {
  private static final int MOST_SILENT_CHECKS = 50;

  private final AtomicInteger silentChecks = new AtomicInteger();

  public CountingFailureDetector(Config settings, EventStream events) {}

  @Override
  public boolean isAvailable() {
    return silentChecks.incrementAndGet() <= MOST_SILENT_CHECKS;
  }

  @Override
  public boolean isMonitoring() {
    return true;
  }

  @Override
  public void heartbeat() {
    silentChecks.set(0);
  }
}
