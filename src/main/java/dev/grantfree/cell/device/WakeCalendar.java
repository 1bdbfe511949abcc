package dev.grantfree.cell.device;

import dev.grantfree.traffic.Arrivals;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * The next wake-up of each device of a cell. A hashed timing wheel with at least as many buckets as
 * devices: booking takes constant time, and a slot takes time in proportion to the devices due.
 */
final class WakeCalendar {
  static final long NEVER = Arrivals.NEVER;
  private static final int NONE = -1;

  private final long[] booked;
  private final int[] first;
  private final int[] next;
  private final int[] previous;

  WakeCalendar(int devices) {
    booked = new long[devices];
    first = new int[2 * Integer.highestOneBit(devices)];
    next = new int[devices];
    previous = new int[devices];
    Arrays.fill(booked, NEVER);
    Arrays.fill(first, NONE);
  }

  /** Replaces the device's booking; {@link #NEVER} cancels it. */
  void book(int device, long slot) {
    cancel(device);
    if (slot == NEVER) {
      return;
    }
    int bucket = bucketOf(slot);
    booked[device] = slot;
    previous[device] = NONE;
    next[device] = first[bucket];
    if (first[bucket] != NONE) {
      previous[first[bucket]] = device;
    }
    first[bucket] = device;
  }

  /** Hands over the devices that are booked for {@code slot}, and forgets those bookings. */
  void takeDue(long slot, IntConsumer due) {
    int device = first[bucketOf(slot)];
    while (device != NONE) {
      int following = next[device];
      if (booked[device] == slot) {
        cancel(device);
        due.accept(device);
      }
      device = following;
    }
  }

  /**
   * The first slot with a booking. This scans all devices, so it is called only to skip silent
   * slots.
   */
  long earliest() {
    long earliest = NEVER;
    for (long slot : booked) {
      earliest = Math.min(earliest, slot);
    }
    return earliest;
  }

  private void cancel(int device) {
    if (booked[device] == NEVER) {
      return;
    }
    if (previous[device] == NONE) {
      first[bucketOf(booked[device])] = next[device];
    } else {
      next[previous[device]] = next[device];
    }
    if (next[device] != NONE) {
      previous[next[device]] = previous[device];
    }
    booked[device] = NEVER;
  }

  private int bucketOf(long slot) {
    return (int) slot & (first.length - 1);
  }
}
