package dev.grantfree.receiver.unfolded.posterior;

import dev.grantfree.receiver.Deadline;
import dev.grantfree.receiver.unfolded.model.Schedule;

/**
 * Picks the next layer of a model that stops early. Once a layer on the shortlist has changed
 * little, the next sweep follows at once. The layers end when that sweep has changed little too,
 * and so have the columns that it nominated; or when the next layer would pass the deadline.
 */
final class EarlyStop {
  private final Schedule schedule;
  private Deadline deadline = Deadline.NONE;
  private boolean settled;
  private boolean settledSinceSweep;
  private boolean cutShort;

  // Multiply-adds: of all layers so far, of the first sweep, and of the last ordinary layer.
  private long done;
  private long ofSweep;
  private long ofLayer;

  EarlyStop(Schedule schedule) {
    this.schedule = schedule;
  }

  void start(Deadline due) {
    deadline = due;
    settled = false;
    done = 0;
  }

  /** Whether the last layer changed little. */
  boolean settled() {
    return settled;
  }

  /** Whether the deadline ended the layers. */
  boolean wasCutShort() {
    return cutShort;
  }

  /** The layer to run after this one, which took so much work; T or more if there is none. */
  int after(int layer, long work, boolean changedLittle, boolean nominated) {
    boolean sweep = schedule.isExact(layer);
    done += work;
    ofSweep = layer == 0 ? work : ofSweep;
    ofLayer = layer == 0 || !sweep || schedule.period() == 1 ? work : ofLayer;
    settled = changedLittle;
    settledSinceSweep = settled && (sweep || settledSinceSweep);
    int next = layer + (settled && !sweep ? schedule.period() - layer % schedule.period() : 1);
    long expected = ofLayer + (schedule.isExact(next) && (layer == 0 || !sweep) ? ofSweep : 0);
    // The estimate's residual, at the end, costs less than a quarter of a layer.
    boolean goesOn = next < schedule.layers() && (nominated || !settledSinceSweep);
    cutShort = goesOn && !deadline.allows(done, expected * 5 / 4);
    return goesOn && !cutShort ? next : schedule.layers();
  }
}
