package dev.grantfree.adapt.trainer;

import dev.grantfree.receiver.Progress;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;

/**
 * Keeps a training to its share of a core, by resting after each step in proportion to its time.
 */
final class CpuThrottle implements Progress {
  private final double restPerWork;
  private final LongSupplier clock;
  private final LongConsumer rest;
  private long workingSince;

  CpuThrottle(double cpuShare) {
    this(cpuShare, System::nanoTime, LockSupport::parkNanos);
  }

  CpuThrottle(double cpuShare, LongSupplier clock, LongConsumer rest) {
    this.restPerWork = 1 / cpuShare - 1;
    this.clock = clock;
    this.rest = rest;
    this.workingSince = clock.getAsLong();
  }

  @Override
  public void stepped(double share, double loss) {
    Progress.stopIfInterrupted();
    long now = clock.getAsLong();
    long until = now + (long) (restPerWork * (now - workingSince));
    while (until - now > 0) {
      rest.accept(until - now);
      Progress.stopIfInterrupted();
      now = clock.getAsLong();
    }
    workingSince = now;
  }
}
