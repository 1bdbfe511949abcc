package dev.grantfree.scenario;

/** How a device gets a packet to its base station. */
public enum AccessKind {
  GRANT_FREE,
  FOUR_STEP,
  TWO_STEP
}
