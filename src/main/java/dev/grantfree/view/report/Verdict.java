package dev.grantfree.view.report;

import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Sums;
import dev.grantfree.measure.Totals;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.view.html.Units;
import java.util.List;
import java.util.OptionalDouble;

/**
 * How a run did against one threshold of its scenario's {@code expect} block.
 *
 * @param value in the measure's unit, like the limit; empty without samples, and infinite for a
 *     quantile that falls among the lost slots
 * @param lost how much of the measure's {@link Measure.Loss} the value includes
 */
public record Verdict(Measure measure, double limit, OptionalDouble value, long lost) {

  /** One verdict for each threshold that the scenario sets. */
  public static List<Verdict> of(Scenario scenario, Totals totals) {
    return of(scenario, totals.sums());
  }

  public static List<Verdict> of(Scenario scenario, Sums sums) {
    return scenario.expect().limits().entrySet().stream()
        .map(limit -> of(limit.getKey(), limit.getValue(), sums))
        .toList();
  }

  static Verdict of(Measure measure, double limit, Sums sums) {
    return new Verdict(
        measure, limit, sums.valueCountingLost(measure), (long) sums.of(measure).lost());
  }

  static List<String> namesOfMissed(List<Verdict> verdicts) {
    return verdicts.stream().filter(verdict -> !verdict.met()).map(Verdict::name).toList();
  }

  /** Such as ", counting 3 lost slots as never answered"; empty if nothing was lost. */
  public String counted() {
    Measure.Loss loss = measure.loss();
    return loss == null || lost == 0 ? "" : ", counting " + Units.count(lost) + " " + loss.words();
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
