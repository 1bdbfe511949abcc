package dev.grantfree.measure;

/**
 * What became of one packet.
 *
 * @param born the slot in which it came to its device
 * @param delayNanos its access delay; 0 unless it was delivered
 */
public record PacketFate(int device, long born, Kind kind, int transmissions, long delayNanos) {
  /** How it ended. */
  public enum Kind {
    DELIVERED,
    ABANDONED,
    PENDING
  }
}
