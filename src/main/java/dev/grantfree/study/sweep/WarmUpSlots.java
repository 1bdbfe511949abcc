package dev.grantfree.study.sweep;

import dev.grantfree.io.config.Section;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.ScheduledChange;
import dev.grantfree.scenario.TrafficKind;
import dev.grantfree.scenario.TrafficSettings;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Stream;

/** Reads {@code study.warm-up}: the slots at a cell's start, when it has no backlog yet. */
final class WarmUpSlots {
  static final String KEY = "warm-up";

  private static final int PARTS_OF_A_RUN = 5;
  private static final Set<TrafficKind> STEADY =
      EnumSet.of(TrafficKind.BERNOULLI, TrafficKind.MARKOV, TrafficKind.PERIODIC);

  private WarmUpSlots() {}

  static long of(Section study, Scenario scenario) {
    long slots = scenario.slots().orElse(Long.MAX_VALUE);
    if (study.has(KEY) && !study.is(KEY, "auto")) {
      return study.alsoAllowing("auto").wholeNumber(KEY, 0, slots - 1);
    }
    return scenario.classes().all().stream()
        .mapToLong(own -> of(own.traffic(), slots))
        .min()
        .orElseThrow();
  }

  private static long of(TrafficSettings traffic, long slots) {
    // The start of a burst or a log, a change and an alarm are what such a study is about.
    return !STEADY.contains(traffic.model())
        ? 0
        : Stream.concat(
                traffic.changes().stream().map(ScheduledChange::atSlot),
                traffic.alarms().atSlots().stream())
            .reduce(slots / PARTS_OF_A_RUN, Math::min);
  }
}
