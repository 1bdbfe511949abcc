package dev.grantfree.scenario;

import dev.grantfree.io.config.ConfigFile;
import dev.grantfree.io.config.Section;
import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The {@code expect} block: a limit for any measure of a run, in that measure's unit.
 *
 * @param deliveryTime within which a packet counts as delivered in time
 */
public record Expectations(Map<Measure, Double> limits, Optional<Duration> deliveryTime) {
  private static final String TIME = "delivered-within.time";
  private static final int MOST_DECIBELS = 300;

  static Expectations read(Section expect) {
    Map<Measure, Double> limits = new LinkedHashMap<>();
    for (var entry : ConfigFile.inOrder(Defaults.all().getObject("expect"))) {
      for (Measure measure : Measures.ofRuns()) {
        String key = measure.limitKey().substring("expect.".length());
        if (measure.expectKey().equals(entry.getKey()) && expect.has(key)) {
          limits.put(measure, limit(expect, key, measure.unit()));
        }
      }
    }
    if (limits.containsKey(Measures.DELIVERED_WITHIN) && !expect.has(TIME)) {
      throw expect.problem("delivered-within.share", "needs expect." + TIME + ", such as 10ms");
    }
    return new Expectations(limits, expect.optional(TIME, expect::duration));
  }

  private static double limit(Section expect, String key, Measure.Unit unit) {
    return switch (unit) {
      case SHARE -> expect.number(key, 0, 1);
      case DECIBELS -> expect.number(key, -MOST_DECIBELS, MOST_DECIBELS);
      case MILLISECONDS -> expect.duration(key).toNanos() / 1e6;
      case PER_SLOT, COUNT -> expect.number(key, 0, Float.MAX_VALUE);
    };
  }
}
