package dev.grantfree.view.report;

import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Totals;
import dev.grantfree.scenario.Scenario;
import java.util.List;
import java.util.OptionalDouble;

/**
 * How a run did against one threshold of its scenario's {@code expect} block.
 *
 * @param value in the measure's unit, like the limit; empty without samples
 */
public record Verdict(Measure measure, double limit, OptionalDouble value) {

  /** One verdict for each threshold that the scenario sets. */
  public static List<Verdict> of(Scenario scenario, Totals totals) {
    return scenario.expect().limits().entrySet().stream()
        .map(
            limit ->
                new Verdict(limit.getKey(), limit.getValue(), totals.sums().value(limit.getKey())))
        .toList();
  }

  public String name() {
    return measure.expectKey();
  }

  /** True if the limit is the least that will do, false if the most. */
  public boolean floor() {
    return measure.is(Measure.Trait.HIGHER_IS_BETTER);
  }

  /** A figure with no samples meets no threshold. */
  public boolean met() {
    return value.isPresent()
        && (floor() ? value.getAsDouble() >= limit : value.getAsDouble() <= limit);
  }
}
