package dev.grantfree.compare;

import dev.grantfree.io.config.Section;
import dev.grantfree.measure.Distribution;
import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.Tally;
import dev.grantfree.view.figure.Series;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/** What a run's slots add up to over time, in memory that does not grow with them. */
final class RunCurves {
  private static final int SPANS = 64;
  private static final int TAIL_STEPS_PER_DECADE = 20;

  private final String name;
  private final double slotSeconds;
  private final Tally latency = Tally.of(List.of(Measures.LATENCY_P99_MS));
  private final List<Tally> spans = new ArrayList<>();
  private long slotsPerSpan = 1;
  private long slots;

  RunCurves(String name, Duration slot) {
    this.name = name;
    this.slotSeconds = slot.toNanos() / 1e9;
    fill();
  }

  static RunCurves of(StoredRun run) {
    Section settings = Section.of(run.settings());
    RunCurves curves = new RunCurves(run.name(), settings.duration("slot"));
    Path file = run.folder().resolve("slots.csv");
    if (Files.exists(file)) {
      StoredSlots.read(file, settings.integer("cell.devices", 1, 100_000_000), curves::add);
    }
    return curves;
  }

  void add(SlotRecord slot) {
    while (slot.slot() / slotsPerSpan >= SPANS) {
      for (int i = 0; i < SPANS / 2; i++) {
        spans.get(i).add(spans.remove(i + 1));
      }
      slotsPerSpan *= 2;
      fill();
    }
    spans.get((int) (slot.slot() / slotsPerSpan)).add(slot);
    latency.add(slot);
    slots = Math.max(slots, slot.slot() + 1);
  }

  /** Against the middle of each span of time, in seconds. */
  Series overTime(Measure measure) {
    List<Series.DataPoint> points = new ArrayList<>();
    for (int i = 0; i < SPANS; i++) {
      double middle = (i * slotsPerSpan + Math.min((i + 1) * slotsPerSpan, slots)) / 2.0;
      OptionalDouble value = spans.get(i).sums().value(measure);
      value.ifPresent(y -> points.add(Series.DataPoint.of(middle * slotSeconds, y)));
    }
    return new Series(name, Series.Style.CURVE, points);
  }

  /** The share of recovered slots that took at least so many milliseconds. */
  Series latencyTail() {
    Distribution nanos = latency.sums().of(Measures.LATENCY_P99_MS).nanos();
    List<Series.DataPoint> points = new ArrayList<>();
    for (int step = 0;
        step <= TAIL_STEPS_PER_DECADE * Math.log10((double) nanos.samples());
        step++) {
      double share = Math.pow(10, -step / (double) TAIL_STEPS_PER_DECADE);
      points.add(Series.DataPoint.of(nanos.millis(1 - share).orElseThrow(), share));
    }
    return new Series(name, Series.Style.CURVE, points);
  }

  private void fill() {
    while (spans.size() < SPANS) {
      spans.add(Tally.of(Measures.ofRuns()));
    }
  }
}
