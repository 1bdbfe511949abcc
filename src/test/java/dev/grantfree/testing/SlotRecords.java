package dev.grantfree.testing;

import dev.grantfree.measure.Outcome;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.SlotResult;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.measure.Timing;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.IstaConfiguration;
import dev.grantfree.receiver.unfolded.model.Schedule;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** Made-up slots for observers. In each, the devices 1, 2, 3 and 4 send within a 10 ms budget. */
public final class SlotRecords {
  private SlotRecords() {}

  /** Device 2 is missed and device 9 is a false alarm, at an NMSE of −20 dB. */
  public static SlotRecord onTime(int cell, long slot, long latencyNanos) {
    SlotScore score = SlotScore.ofErrors(0.04, 4, 4, 1020, new int[] {2}, new int[] {9}, null);
    return new SlotRecord(
        new SlotResult(
            cell,
            slot,
            Outcome.ON_TIME,
            timing(latencyNanos),
            IstaConfiguration.learned(new Schedule(2, SketchKind.GAUSSIAN, 32, 20), 0).choice(),
            score,
            0,
            null),
        0.05,
        senders(),
        new SlotRecord.Packets(4, 3, 0, List.of(), 0, new SlotRecord.Age(0, 0), Map.of()),
        OptionalDouble.empty());
  }

  public static SlotRecord dropped(int cell, long slot) {
    return new SlotRecord(
        new SlotResult(cell, slot, Outcome.DROPPED, timing(10_000_000), null, null, 0, null),
        0.05,
        senders(),
        new SlotRecord.Packets(4, 0, 1, List.of(), 0, new SlotRecord.Age(0, 0), Map.of()),
        OptionalDouble.empty());
  }

  private static int[] senders() {
    return new int[] {1, 2, 3, 4};
  }

  private static Timing timing(long latencyNanos) {
    return new Timing(latencyNanos, latencyNanos / 2, 10_000_000, 0, 1);
  }
}
