package dev.grantfree.cell.device;

import java.util.Arrays;
import java.util.List;

/**
 * What a cell's devices did in one slot.
 *
 * @param sent in the order of their devices
 * @param generated the number of new packets in each traffic class
 * @param lostInCrashes packets that were in devices that crashed
 */
public record SlotPackets(
    List<Packet> sent, int[] generated, List<Packet> overflowed, List<Packet> lostInCrashes) {
  public boolean isEmpty() {
    return sent.isEmpty() && Arrays.stream(generated).sum() == 0 && lostInCrashes.isEmpty();
  }

  public int[] senders() {
    int[] senders = new int[sent.size()];
    Arrays.setAll(senders, i -> sent.get(i).device());
    return senders;
  }
}
