package dev.grantfree.receiver.unfolded.model;

/** By how much layer t shrinks. */
public enum ThresholdRule {
  /** By λₜ, as in the paper. */
  FIXED,
  /** By λₜ · ηₜ · ‖r‖₂, where r is the residual of the layer's own, exact or sketched, system. */
  RESIDUAL,
  /** By the probability that the device sent, times its Wiener weight. */
  POSTERIOR
}
