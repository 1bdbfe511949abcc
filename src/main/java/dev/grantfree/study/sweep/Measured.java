package dev.grantfree.study.sweep;

import dev.grantfree.measure.stats.Interval;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** A point with its estimates, and the slots that each rests on. */
record Measured(Point point, Map<Measure, Interval> estimates, Map<Measure, Long> slots) {
  static Measured of(Point point, List<TrialResult> trials) {
    Map<Measure, Interval> estimates = new EnumMap<>(Measure.class);
    Map<Measure, Long> slots = new EnumMap<>(Measure.class);
    for (Measure measure : Measure.values()) {
      List<TrialResult> having =
          trials.stream().filter(t -> t.sums().containsKey(measure)).toList();
      estimates.put(
          measure, measure.estimate(having.stream().map(t -> t.sums().get(measure)).toList()));
      slots.put(measure, having.stream().mapToLong(TrialResult::slots).sum());
    }
    return new Measured(point, estimates, slots);
  }

  Interval get(Measure measure) {
    return estimates.getOrDefault(measure, Interval.UNKNOWN);
  }

  long slots(Measure measure) {
    return slots.getOrDefault(measure, 0L);
  }
}
