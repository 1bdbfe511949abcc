package dev.grantfree.cell.device;

import dev.grantfree.measure.Reception;
import org.jspecify.annotations.Nullable;

/**
 * One packet, which travels with the messages about it.
 *
 * @param born the slot in which it came to its device
 * @param due the first slot in which it may be sent
 * @param retries the tries that have been lost so far
 * @param repetition which of its try's transmissions this is, from 0
 * @param heard what the receiver has kept of it for chase combining. It travels with the packet, so
 *     that nothing is left behind when the packet ends.
 */
public record Packet(
    int device, long born, long due, int retries, int repetition, @Nullable Reception heard)
    implements Comparable<Packet> {
  public static Packet of(int device, long born) {
    return new Packet(device, born, born, 0, 0, null);
  }

  Packet retriedAt(long slot) {
    return new Packet(device, born, slot, retries + 1, 0, heard);
  }

  Packet repeated() {
    return new Packet(device, born, due, retries, repetition + 1, heard);
  }

  public Packet with(@Nullable Reception combined) {
    return new Packet(device, born, due, retries, repetition, combined);
  }

  /** The order in which a device sends. */
  @Override
  public int compareTo(Packet other) {
    return due != other.due ? Long.compare(due, other.due) : Long.compare(born, other.born);
  }
}
