package dev.grantfree.scenario;

/** How new packets arrive. */
public enum TrafficKind {
  BERNOULLI,
  MARKOV,
  UNIFORM_BURST,
  BETA_BURST,
  PERIODIC,
  TRACE;

  /** Whether {@code traffic.activity} sets the rate of its packets. */
  boolean followsActivity() {
    return this == BERNOULLI || this == MARKOV;
  }
}
