package dev.grantfree.traffic;

import dev.grantfree.core.Rng;
import java.util.OptionalLong;

/**
 * A cell's new packets: the sum of random traffic, a timetable and alarms. It is immutable, so all
 * devices share one. A live change gives a new one, from which each device takes new {@link
 * #arrivals}, starting at the slot of the change.
 */
public record Traffic(long seed, RandomTraffic random, Timetable timetable, Alarms alarms) {
  /** The same kind of traffic, with random streams of that cell's own. */
  public Traffic forCell(int cell) {
    return new Traffic(Rng.split(seed, "cell", cell), random, timetable, alarms);
  }

  /** A device's packets at or after {@code fromSlot}. */
  public Arrivals arrivals(int device, long fromSlot) {
    Arrivals drawn = random.arrivals(seed, device, fromSlot);
    Arrivals planned = timetable.arrivals(seed, device, fromSlot);
    return MergedArrivals.of(
        MergedArrivals.of(drawn, planned), alarms.arrivals(seed, device, fromSlot));
  }

  /** With another activity from {@code slot} until the next scheduled change. */
  public Traffic withActivity(long slot, double activity) {
    ActivityProfile changed = random.profile().since(slot).with(slot, activity);
    return new Traffic(seed, random.following(changed), timetable, alarms);
  }

  /** With an alarm storm that starts at {@code slot}. */
  public Traffic withStorm(long slot) {
    return new Traffic(seed, random, timetable, alarms.withOnset(slot));
  }

  /** The slot after which a replayed log has no more packets; empty for other traffic. */
  public OptionalLong lastSlot() {
    return timetable.lastSlot();
  }
}
