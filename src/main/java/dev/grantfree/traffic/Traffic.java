package dev.grantfree.traffic;

import dev.grantfree.core.Rng;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A cell's new packets: the sum of random traffic, a timetable and alarms. It is immutable, so all
 * devices share one. A live change gives a new one, from which each device takes new {@link
 * #arrivals}, starting at the slot of the change.
 *
 * @param devices how many devices it serves, if there is a {@code rest}
 * @param rest the traffic of the further classes, whose devices it counts from 0
 */
public record Traffic(
    long seed,
    RandomTraffic random,
    Timetable timetable,
    Alarms alarms,
    int devices,
    @Nullable Traffic rest) {
  public static Traffic of(long seed, RandomTraffic random, Timetable timetable, Alarms alarms) {
    return new Traffic(seed, random, timetable, alarms, 0, null);
  }

  /** This for the first {@code count} devices, and another for the others. */
  public Traffic followedBy(int count, Traffic others) {
    return new Traffic(seed, random, timetable, alarms, count, others);
  }

  /** The same kind of traffic, with random streams of that cell's own. */
  public Traffic forCell(int cell) {
    return inEachClass(
        own -> of(Rng.split(own.seed, "cell", cell), own.random, own.timetable, own.alarms));
  }

  /** A device's packets at or after {@code fromSlot}. */
  public Arrivals arrivals(int device, long fromSlot) {
    if (rest != null && device >= devices) {
      return rest.arrivals(device - devices, fromSlot);
    }
    Arrivals drawn = random.arrivals(seed, device, fromSlot);
    Arrivals planned = timetable.arrivals(seed, device, fromSlot);
    return MergedArrivals.of(
        MergedArrivals.of(drawn, planned), alarms.arrivals(seed, device, fromSlot));
  }

  /** With another activity from {@code slot} until the next scheduled change. */
  public Traffic withActivity(long slot, double activity) {
    return inEachClass(
        own ->
            of(
                own.seed,
                own.random.following(own.random.profile().since(slot).with(slot, activity)),
                own.timetable,
                own.alarms));
  }

  /** With an alarm storm that starts at {@code slot}. */
  public Traffic withStorm(long slot) {
    return inEachClass(own -> of(own.seed, own.random, own.timetable, own.alarms.withOnset(slot)));
  }

  /**
   * The first slot from {@code slot} on in which any class's alarm starts, or {@link
   * Arrivals#NEVER}.
   */
  public long nextAlarm(long slot) {
    return Math.min(
        alarms.nextOnset(seed, slot), rest == null ? Arrivals.NEVER : rest.nextAlarm(slot));
  }

  /** The slot after which no replayed log has more packets; empty for other traffic. */
  public OptionalLong lastSlot() {
    return LongStream.concat(
            timetable.lastSlot().stream(),
            rest == null ? LongStream.empty() : rest.lastSlot().stream())
        .max();
  }

  private Traffic inEachClass(UnaryOperator<Traffic> change) {
    return rest == null
        ? change.apply(this)
        : change.apply(this).followedBy(devices, rest.inEachClass(change));
  }
}
