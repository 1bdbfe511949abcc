package dev.grantfree.measure;

/** What became of a slot. Only one that is on time delivers packets. */
public enum Outcome {
  ON_TIME,
  /** Recovered, but after its deadline. */
  LATE,
  /** Never recovered: it fell out of a full queue, or was shed as it could not be on time. */
  DROPPED,
  /** Its recovery blew up, or its worker crashed. */
  FAILED
}
