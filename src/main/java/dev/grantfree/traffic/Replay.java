package dev.grantfree.traffic;

import dev.grantfree.core.Rng;
import dev.grantfree.io.log.UplinkLog;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;

/**
 * Plays a log's packets. Copy 0 is the log itself. Each further copy takes the next run of devices
 * and is shifted by a random time, wrapping round the log's end, so all copies have the same
 * packets within the same span. Senders beyond the cell's last device wrap round to its first.
 */
public final class Replay implements Timetable {
  private final List<long[]> slots;
  private final long senders;
  private final int cellDevices;
  private final long length;

  /** A slot takes {@code nanosPerSlot} of the log's own time. */
  public Replay(UplinkLog log, double nanosPerSlot, int copies, int cellDevices) {
    this.slots =
        log.times().stream()
            .map(times -> Arrays.stream(times).map(time -> slotOf(time, nanosPerSlot)).toArray())
            .toList();
    this.senders = (long) copies * slots.size();
    this.cellDevices = cellDevices;
    this.length = 1 + slots.stream().mapToLong(own -> own[own.length - 1]).max().orElseThrow();
  }

  @Override
  public OptionalLong lastSlot() {
    return OptionalLong.of(length - 1);
  }

  @Override
  public Arrivals arrivals(long seed, int device, long fromSlot) {
    return device < senders ? merged(seed, device, cellDevices, fromSlot) : Arrivals.NONE;
  }

  /** Senders {@code first}, {@code first + step} and so on, merged as a balanced tree. */
  private Arrivals merged(long seed, long first, long step, long fromSlot) {
    if (first + step < senders) {
      return MergedArrivals.of(
          merged(seed, first, 2 * step, fromSlot), merged(seed, first + step, 2 * step, fromSlot));
    }
    long copy = first / slots.size();
    long shift = copy == 0 ? 0 : Rng.of(seed, "copy", copy).nextLong(length);
    return new Shifted(slots.get((int) (first % slots.size())), shift, fromSlot);
  }

  /** Whole numbers are divided as such: a double cannot hold a year in nanoseconds exactly. */
  private static long slotOf(long nanos, double nanosPerSlot) {
    return nanosPerSlot == Math.rint(nanosPerSlot)
        ? nanos / (long) nanosPerSlot
        : (long) (nanos / nanosPerSlot);
  }

  private final class Shifted implements Arrivals {
    private final long[] own;
    private final long shift;
    private int position;

    /** Positions count on through a second lap, and the first lap lies one length earlier. */
    Shifted(long[] own, long shift, long fromSlot) {
      this.own = own;
      this.shift = shift;
      int end = 2 * own.length;
      while (position < end) {
        int middle = (position + end) >>> 1;
        if (slotAt(middle) < fromSlot) {
          position = middle + 1;
        } else {
          end = middle;
        }
      }
    }

    @Override
    public long next() {
      return position < 2 * own.length && slotAt(position) < length ? slotAt(position++) : NEVER;
    }

    private long slotAt(int index) {
      return index < own.length ? own[index] + shift - length : own[index - own.length] + shift;
    }
  }
}
