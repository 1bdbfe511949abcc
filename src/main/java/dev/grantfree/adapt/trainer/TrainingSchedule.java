package dev.grantfree.adapt.trainer;

import dev.grantfree.core.Matrix;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/**
 * When one cell starts a training round, which observations it hands over, and in which slot of the
 * virtual clock the result takes effect. One thread at a time may use it.
 */
public final class TrainingSchedule {
  /** The latest observations, from which a round estimates the cell. */
  static final int RECENT = 32;

  // Counting false alarms takes more observations, if they are small enough to keep.
  private static final int MOST_KEPT = 128;
  private static final int MOST_ENTRIES = 1 << 20;
  private static final long IDLE = Long.MAX_VALUE;

  // The sample comes from the last part of a period, so that it seldom straddles a change.
  private static final int SAMPLED_PART = 4;
  private static final int WIDEST_STRIDE = 64;
  private static final int VIRTUAL_ROUND_PART = 5;

  private final boolean enabled;
  private final long period;
  private final long stride;
  private final Deque<Matrix> kept = new ArrayDeque<>();
  private long seen;
  private long nextStart;
  private long due = IDLE;

  /** {@code period} is in slots. */
  TrainingSchedule(boolean enabled, long period) {
    this.enabled = enabled;
    this.period = period;
    this.stride = Math.max(1, Math.min(WIDEST_STRIDE, period / (SAMPLED_PART * RECENT)));
    this.nextStart = period;
  }

  /** Takes every observation, in slot order. It may be kept, so it must not change afterwards. */
  public void saw(Matrix observation) {
    if (enabled && seen++ % stride == 0) {
      if (kept.size()
          >= Math.max(RECENT, Math.min(MOST_KEPT, MOST_ENTRIES / observation.data().length))) {
        kept.removeFirst();
      }
      kept.addLast(observation);
    }
  }

  /**
   * Whether a round starts now. Where silent slots are skipped, it also waits for enough new
   * observations.
   */
  public boolean startsAt(long slot) {
    return enabled
        && due == IDLE
        && slot >= nextStart
        && seen > Math.min(period - 2, stride * (RECENT - 1))
        && seen > 0;
  }

  /** Starts a round, and returns the observations that it is to be shown. */
  public List<Matrix> begin(long slot) {
    nextStart = (slot / period + 1) * period;
    due = slot + Math.max(1, period / VIRTUAL_ROUND_PART);
    seen = 0;
    return List.copyOf(kept);
  }

  /** Whether a virtual run must wait for the round's result before it serves {@code slot}. */
  public boolean dueAt(long slot) {
    return slot >= due;
  }

  /** The round's result is in service. */
  public void end() {
    due = IDLE;
  }
}
