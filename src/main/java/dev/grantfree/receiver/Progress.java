package dev.grantfree.receiver;

/** Hears of every training step, on the training thread. It may wait, or throw to stop the work. */
@FunctionalInterface
public interface Progress {
  Progress NONE = (share, loss) -> {};

  /**
   * One more step is done.
   *
   * @param share how much of the training is done, from 0 to 1
   * @param loss that step's mean ‖x̂ − x‖
   */
  void stepped(double share, double loss);
}
