package dev.grantfree.traffic;

import dev.grantfree.core.Rng;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Events that many devices report at once. Each device joins an alarm with the chance {@code
 * share}, and its one packet then arrives as in a Beta(3, 4) burst of {@code spreadSlots}.
 *
 * @param onsets the slots at which planned alarms start
 * @param everySlots one more alarm starts at a random slot of each span this long; 0 for none
 */
public record Alarms(List<Long> onsets, long everySlots, double share, double spreadSlots)
    implements Timetable {
  @Override
  public Arrivals arrivals(long seed, int device, long fromSlot) {
    return onsets.isEmpty() && everySlots == 0
        ? Arrivals.NONE
        : new SearchedArrivals(fromSlot, slot -> firstFrom(seed, device, slot));
  }

  /** With one more alarm, and without those that are over by then. */
  Alarms withOnset(long slot) {
    Stream<Long> current = onsets.stream().filter(onset -> onset + spreadSlots >= slot);
    return new Alarms(
        Stream.concat(current, Stream.of(slot)).toList(), everySlots, share, spreadSlots);
  }

  /** The first slot from {@code slot} on in which an alarm starts, planned or random. */
  long nextOnset(long seed, long slot) {
    LongStream random =
        everySlots == 0
            ? LongStream.empty()
            : LongStream.of(0, 1).map(later -> randomOnset(seed, slot / everySlots + later));
    return LongStream.concat(onsets.stream().mapToLong(Long::longValue), random)
        .filter(onset -> onset >= slot)
        .min()
        .orElse(Arrivals.NEVER);
  }

  private long randomOnset(long seed, long span) {
    return span * everySlots + Rng.of(seed, "onset", span).nextLong(everySlots);
  }

  private long firstFrom(long seed, int device, long slot) {
    long first = Arrivals.NEVER;
    for (long onset : onsets) {
      if (onset < first && onset + spreadSlots >= slot) {
        first = Math.min(first, report(seed, device, onset, slot));
      }
    }
    if (everySlots > 0) {
      long span = Math.max(0, slot - (long) spreadSlots - 1) / everySlots;
      for (; span < Arrivals.NEVER / everySlots - 1 && span * everySlots < first; span++) {
        first = Math.min(first, report(seed, device, randomOnset(seed, span), slot));
      }
    }
    return first;
  }

  private long report(long seed, int device, long onset, long notBefore) {
    Rng rng = Rng.of(seed, "alarm", device, onset);
    long slot =
        rng.nextDouble() < share
            ? new Burst(Burst.Shape.BETA, onset, spreadSlots).draw(rng)
            : Arrivals.NEVER;
    return slot >= notBefore ? slot : Arrivals.NEVER;
  }
}
