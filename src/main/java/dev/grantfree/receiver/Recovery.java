package dev.grantfree.receiver;

import dev.grantfree.core.Matrix;
import java.util.List;

/** Finds who sent, and what, from Y = A X + W. One instance belongs to one thread. */
@FunctionalInterface
public interface Recovery {
  /** Overwrites {@code decision} with what {@code observation} (m × antennas) shows. */
  void recover(Matrix observation, Decision decision);

  /**
   * Gives the same results as {@link #recover} on each observation, but may read the matrix once
   * for many. Estimates beyond the last observation are left alone.
   */
  default void recoverAll(List<Matrix> observations, List<Decision> decisions) {
    for (int i = 0; i < observations.size(); i++) {
      recover(observations.get(i), decisions.get(i));
    }
  }
}
