package dev.grantfree.traffic;

import dev.grantfree.core.Rng;

/**
 * Exactly the profile's share of the devices has a new packet in each slot.
 *
 * <p>A device must find its next packet by itself. So the devices are shuffled by a permutation
 * that each can work out for its own number, and the first places send. In a sparse cell one
 * shuffle fills a block of slots, which keeps the search short however many devices there are.
 */
public record FixedCount(ActivityProfile profile, int devices) implements RandomTraffic {
  // A block uses at most one device in so many, so that its slots are nearly independent.
  private static final int DEVICES_PER_PLACE = 16;
  private static final int ROUNDS = 6;
  // A Feistel network on fewer values than this shuffles unevenly.
  private static final int LEAST_SIDE = 16;

  @Override
  public RandomTraffic following(ActivityProfile other) {
    return new FixedCount(other, devices);
  }

  @Override
  public Arrivals arrivals(long seed, int device, long fromSlot) {
    return new SearchedArrivals(fromSlot, slot -> firstFrom(seed, device, slot));
  }

  private long firstFrom(long seed, int device, long fromSlot) {
    for (long from = fromSlot; from != Arrivals.NEVER; from = profile.nextStep(from)) {
      long count = Math.round(profile.at(from) * devices);
      if (count == 0) {
        continue;
      }
      long end = profile.nextStep(from);
      long length = Math.max(1, devices / (DEVICES_PER_PLACE * count));
      for (long block = from / length; block * length < end; block++) {
        long offset = place(Rng.split(seed, "senders", count, block), device) / count;
        long slot = block * length + offset;
        if (offset < length && slot >= from && slot < end) {
          return slot;
        }
      }
    }
    return Arrivals.NEVER;
  }

  /** A Feistel network shuffles a square of numbers, again until the result is a device's. */
  private int place(long key, int device) {
    int side = Math.max(LEAST_SIDE, (int) Math.ceil(Math.sqrt(devices)));
    int left = device / side;
    int right = device % side;
    do {
      for (int round = 0; round < ROUNDS; round++) {
        int sum = left + Math.floorMod(Rng.split(key, "", round * side + right), side);
        left = right;
        right = sum % side;
      }
    } while (left * side + right >= devices);
    return left * side + right;
  }
}
