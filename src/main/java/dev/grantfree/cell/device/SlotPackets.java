package dev.grantfree.cell.device;

import java.util.Arrays;
import java.util.List;

/**
 * What a cell's devices did in one slot.
 *
 * @param sent in the order of their devices
 * @param lostInCrashes packets that were in devices that crashed
 */
public record SlotPackets(List<Packet> sent, int generated, int overflowed, int lostInCrashes) {
  public boolean isEmpty() {
    return sent.isEmpty() && generated == 0 && lostInCrashes == 0;
  }

  public int[] senders() {
    int[] senders = new int[sent.size()];
    Arrays.setAll(senders, i -> sent.get(i).device());
    return senders;
  }
}
