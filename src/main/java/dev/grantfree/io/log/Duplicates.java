package dev.grantfree.io.log;

import dev.grantfree.io.table.Cells;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;

/**
 * Makes one packet of the rows that report one transmission, and counts them. Counters are only
 * compared for equality within a short time, so one that is reset or wraps round loses no packet.
 */
final class Duplicates {
  /** A LoRaWAN device waits this long for an answer before it sends a frame again. */
  private static final long SAME_TRANSMISSION_NANOS = 2_000_000_000L;

  private static final long RETRANSMISSION_NANOS = 60_000_000_000L;

  private final boolean keep;
  private long sameTime;
  private long sameFrame;
  private long retransmissions;

  Duplicates(boolean keep) {
    this.keep = keep;
  }

  /** One device's sorted packets, each at the earliest time of its rows. */
  long[] merge(long[] times, int[] counters) {
    long[] sorted = times.clone();
    Arrays.sort(sorted);
    // Each long holds a row's counter and then its time's rank, so one sort orders by both.

    long[] rows = new long[times.length];
    Arrays.setAll(rows, i -> ((long) counters[i] << 32) | Arrays.binarySearch(sorted, times[i]));
    Arrays.sort(rows);
    LongStream.Builder packets = LongStream.builder();
    long packetTime = 0;
    for (int i = 0; i < rows.length; i++) {
      int counter = (int) (rows[i] >> 32);
      long time = sorted[(int) rows[i]];
      long gap = i > 0 && counter == (int) (rows[i - 1] >> 32) ? time - packetTime : Long.MAX_VALUE;
      boolean counted = counter != CounterField.NONE;
      if (gap == 0 && !counted) {
        sameTime++;
      } else if (gap <= SAME_TRANSMISSION_NANOS && counted) {
        sameFrame++;
      } else {
        retransmissions += gap <= RETRANSMISSION_NANOS && counted ? 1 : 0;
        packetTime = time;
        packets.add(time);
      }
    }
    return keep ? sorted : packets.build().sorted().toArray();
  }

  List<String> describe(Optional<FirstRecords.Column> counter) {
    String frame =
        " another row's device and frame counter "
            + counter.map(column -> Cells.quote(column.name())).orElse("");
    String ending =
        keep
            ? ", as traffic.trace.duplicates is keep."
            : "; traffic.trace.duplicates = keep replays them.";
    List<String> lines = new ArrayList<>();
    if (sameTime > 0) {
      String rows = SkippedRecords.count(sameTime, "duplicate");
      lines.add(
          (keep ? "Kept " : "Skipped ") + rows + " of another row's device and time" + ending);
    }
    if (sameFrame > 0) {
      String rows = SkippedRecords.count(sameFrame, "row");
      lines.add((keep ? "Kept " : "Merged ") + rows + " with" + frame + " within 2 s" + ending);
    }
    if (retransmissions > 0) {
      String rows = SkippedRecords.count(retransmissions, "retransmission");
      lines.add("Kept " + rows + ", with" + frame + " but 2 to 60 s later.");
    }
    return lines;
  }
}
