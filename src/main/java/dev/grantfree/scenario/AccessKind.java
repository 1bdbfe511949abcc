package dev.grantfree.scenario;

/** How a device gets a packet to its base station. */
public enum AccessKind {
  GRANT_FREE,
  FOUR_STEP,
  TWO_STEP;

  /** Whether the base station finds the senders by sparse recovery, and so needs pilots. */
  public boolean recovers() {
    return this == GRANT_FREE;
  }
}
