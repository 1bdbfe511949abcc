package dev.grantfree.scenario;

import dev.grantfree.io.config.ConfigFile;
import dev.grantfree.io.config.Section;
import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.lang3.StringUtils;

/**
 * The {@code expect} block: a limit for any measure of a run, in that measure's unit.
 *
 * @param deliveryTime within which a packet counts as delivered in time
 */
public record Expectations(Map<Measure, Double> limits, Optional<Duration> deliveryTime) {
  private static final String TIME = "delivered-within.time";
  private static final int MOST_DECIBELS = 300;

  static Optional<Duration> deliveryTime(Section expect) {
    return expect.optional(TIME, expect::duration);
  }

  static Expectations read(Section expect, TrafficClasses classes) {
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
    if (!classes.named() && !expect.section("classes").values().isEmpty()) {
      throw expect.problem("classes", "needs traffic.classes");
    }
    expect.section("classes").allowOnly(classes.names());
    for (TrafficClass one : classes.all()) {
      if (classes.named() && expect.has("classes." + one.name())) {
        readClass(expect, one, limits);
      }
    }
    return new Expectations(limits, deliveryTime(expect));
  }

  private static void readClass(Section expect, TrafficClass one, Map<Measure, Double> limits) {
    Section own = expect.section("classes." + one.name());
    List<Measure> measures =
        Measures.ofRuns(List.of(one.name())).stream().filter(Measure::isOfClass).toList();
    own.allowOnly(
        measures.stream()
            .map(measure -> StringUtils.substringAfterLast(measure.expectKey(), "."))
            .toList());
    if (own.has("in-time") && one.deadline().isEmpty()) {
      throw own.problem("in-time", "needs " + one.key("deadline") + ", such as 20ms");
    }
    for (Measure measure : measures) {
      if (expect.has(measure.expectKey())) {
        limits.put(measure, limit(expect, measure.expectKey(), measure.unit()));
      }
    }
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
