package dev.grantfree.scenario;

import dev.grantfree.io.config.Section;
import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import java.util.LinkedHashMap;
import java.util.Map;

/** The {@code expect} block: a limit for any measure of a run, in that measure's unit. */
public record Expectations(Map<Measure, Double> limits) {
  private static final int MOST_DECIBELS = 300;

  static Expectations read(Section expect) {
    Map<Measure, Double> limits = new LinkedHashMap<>();
    for (var entry : Defaults.inOrder(Defaults.withMeasures().getObject("expect"))) {
      for (Measure measure : Measures.ofRuns()) {
        if (measure.expectKey().equals(entry.getKey()) && expect.has(entry.getKey())) {
          limits.put(measure, limit(expect, entry.getKey(), measure.unit()));
        }
      }
    }
    return new Expectations(limits);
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
