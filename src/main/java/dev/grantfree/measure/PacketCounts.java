package dev.grantfree.measure;

/** The packets of one traffic class. Those pending are counted where they wait. */
public record PacketCounts(long generated, long delivered, long abandoned, long pending) {
  static final PacketCounts NONE = new PacketCounts(0, 0, 0, 0);

  PacketCounts plus(PacketCounts other) {
    return new PacketCounts(
        generated + other.generated,
        delivered + other.delivered,
        abandoned + other.abandoned,
        pending + other.pending);
  }
}
