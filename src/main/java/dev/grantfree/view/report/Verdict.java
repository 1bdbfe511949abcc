package dev.grantfree.view.report;

import dev.grantfree.measure.Accuracy;
import dev.grantfree.measure.Totals;
import dev.grantfree.scenario.Expectations;
import dev.grantfree.scenario.Scenario;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * How a run did against one threshold of its scenario's {@code expect} block.
 *
 * @param name the key, such as "on-time"
 * @param floor true if the limit is the least that will do, false if the most
 * @param value in the limit's unit, which for a latency is milliseconds; empty without samples
 */
public record Verdict(String name, boolean floor, double limit, OptionalDouble value) {
  /** A figure with no samples meets no threshold. */
  public boolean met() {
    return value.isPresent()
        && (floor ? value.getAsDouble() >= limit : value.getAsDouble() <= limit);
  }

  /** One verdict for each threshold that the scenario sets. */
  public static List<Verdict> of(Scenario scenario, Totals totals) {
    Expectations expect = scenario.expect();
    Accuracy accuracy = totals.accuracy();
    OptionalDouble latencyLimit =
        expect.latencyP99().stream().mapToDouble(limit -> limit.toNanos() / 1e6).findFirst();
    OptionalDouble latency =
        totals.slots().latency().quantile(0.99).stream()
            .mapToDouble(nanos -> nanos / 1e6)
            .findFirst();
    return Stream.of(
            ifSet("on-time", true, expect.onTime(), totals.slots().onTimeShare()),
            ifSet("delivered", true, expect.delivered(), totals.packets().deliveredShare()),
            ifSet("missed-detection", false, expect.missedDetection(), accuracy.missedDetection()),
            ifSet("false-alarm", false, expect.falseAlarm(), accuracy.falseAlarm()),
            ifSet("nmse-db", false, expect.nmseDb(), accuracy.nmseDb()),
            ifSet("latency-p99", false, latencyLimit, latency))
        .flatMap(verdicts -> verdicts)
        .toList();
  }

  private static Stream<Verdict> ifSet(
      String name, boolean floor, OptionalDouble limit, OptionalDouble value) {
    return limit.stream().mapToObj(set -> new Verdict(name, floor, set, value));
  }
}
