package dev.grantfree.cell.device;

/**
 * One packet, which travels with the messages about it.
 *
 * @param born the slot in which it came to its device
 * @param due the first slot in which it may be sent
 * @param retries how often it has been lost so far
 */
public record Packet(int device, long born, long due, int retries) implements Comparable<Packet> {
  Packet retriedAt(long slot) {
    return new Packet(device, born, slot, retries + 1);
  }

  /** The order in which a device sends. */
  @Override
  public int compareTo(Packet other) {
    return due != other.due ? Long.compare(due, other.due) : Long.compare(born, other.born);
  }
}
