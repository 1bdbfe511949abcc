package dev.grantfree.traffic;

import dev.grantfree.core.Rng;

/** Packets that the devices make at random, at the rate of an activity profile. */
public sealed interface RandomTraffic
    permits RandomTraffic.Uneven, RandomTraffic.Bernoulli, RandomTraffic.Markov, FixedCount {
  ActivityProfile profile();

  RandomTraffic following(ActivityProfile other);

  Arrivals arrivals(long seed, int device, long fromSlot);

  private static Rng ownStream(long seed, int device, long fromSlot) {
    return Rng.of(seed, "chatter", device, fromSlot);
  }

  /** The same packets in all, of which {@code devices} make their share. */
  default RandomTraffic with(BusyDevices devices) {
    return new Uneven(
        profile(),
        devices,
        following(profile().times(devices.busyFactor())),
        following(profile().times(devices.quietFactor())));
  }

  /** One kind of traffic at two rates, whose mean is {@code profile}. */
  record Uneven(
      ActivityProfile profile, BusyDevices devices, RandomTraffic busy, RandomTraffic quiet)
      implements RandomTraffic {
    @Override
    public RandomTraffic following(ActivityProfile other) {
      return busy.following(other).with(devices);
    }

    @Override
    public Arrivals arrivals(long seed, int device, long fromSlot) {
      return (devices.includes(device) ? busy : quiet).arrivals(seed, device, fromSlot);
    }
  }

  /** Every slot is an independent trial. */
  record Bernoulli(ActivityProfile profile) implements RandomTraffic {
    @Override
    public RandomTraffic following(ActivityProfile other) {
      return new Bernoulli(other);
    }

    @Override
    public Arrivals arrivals(long seed, int device, long fromSlot) {
      Rng rng = ownStream(seed, device, fromSlot);
      return new SearchedArrivals(
          fromSlot, slot -> profile.firstSuccess(slot, activity -> activity, rng));
    }
  }

  /**
   * A two-state chain: a device has a packet in every slot while on, and none while off. Spells on
   * last {@code onSlots} on average, and spells off as long as gives the profile's activity.
   */
  record Markov(ActivityProfile profile, double onSlots) implements RandomTraffic {
    @Override
    public RandomTraffic following(ActivityProfile other) {
      return new Markov(other, onSlots);
    }

    @Override
    public Arrivals arrivals(long seed, int device, long fromSlot) {
      Rng rng = ownStream(seed, device, fromSlot);
      return new SearchedArrivals(
          fromSlot,
          slot -> {
            // The chain starts in its steady state. Any later search follows a slot that was on.
            double activity = profile.at(slot);
            double chanceOn = slot == fromSlot ? activity : 1 - chanceToStop(activity);
            return rng.nextDouble() < chanceOn
                ? slot
                : profile.firstSuccess(slot + 1, this::chanceToStart, rng);
          });
    }

    /** A spell off lasts at least a slot, so at a very high activity those on must be longer. */
    private double chanceToStop(double activity) {
      return Math.min(1 / onSlots, (1 - activity) / activity);
    }

    private double chanceToStart(double activity) {
      return Math.min(1, activity / (1 - activity) / onSlots);
    }
  }
}
