package dev.grantfree.receiver;

import java.util.concurrent.CancellationException;

/**
 * Is told of every training step, on the training thread. It may wait, or throw to stop training.
 */
@FunctionalInterface
public interface Progress {
  Progress NONE = (share, loss) -> {};

  /**
   * One more step is done.
   *
   * @param share how much of the training is done, from 0 to 1
   * @param loss that step's mean ‖x̂ − x‖, or NaN if it has none
   */
  void stepped(double share, double loss);

  /** Ends the training with a CancellationException if its thread was interrupted. */
  static void stopIfInterrupted() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("training was stopped");
    }
  }
}
