package dev.grantfree.receiver;

/**
 * What an algorithm may know of X beyond its sparsity. An algorithm that lacks a prior still runs.
 */
public enum Prior {
  /** Each device's own activity. */
  ACTIVITY,
  /** Each device's gain at each access point. */
  POINT_GAINS,
  /** That a device uses one of its columns at most. */
  ONE_DELAY,
  /**
   * How a device's channel varies over the pilot, which gives it several columns in use together.
   */
  CHANNEL_MODES
}
