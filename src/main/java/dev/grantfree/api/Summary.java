package dev.grantfree.api;

import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.Totals;
import dev.grantfree.run.SummaryJson;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.view.report.Verdict;
import java.util.OptionalDouble;

/** The results of a {@link Simulation}, over all its cells. A figure with no samples is empty. */
public final class Summary {
  private final Scenario scenario;
  private final RunSummary summary;
  private final Totals totals;

  Summary(Scenario scenario, RunSummary summary) {
    this.scenario = scenario;
    this.summary = summary;
    this.totals = summary.total();
  }

  /** The share of slots that were recovered within the budget. */
  public OptionalDouble onTime() {
    return totals.sums().value(Measures.ON_TIME);
  }

  /** The share of packets that were delivered. */
  public OptionalDouble delivered() {
    return totals.sums().value(Measures.DELIVERED);
  }

  public OptionalDouble nmseDb() {
    return totals.sums().value(Measures.NMSE_DB);
  }

  public OptionalDouble missedDetection() {
    return totals.sums().value(Measures.MISSED_DETECTION);
  }

  public OptionalDouble falseAlarm() {
    return totals.sums().value(Measures.FALSE_ALARM);
  }

  /** Whether every threshold in the scenario's {@code expect} block holds. */
  public boolean expectationsMet() {
    return Verdict.of(scenario, totals).stream().allMatch(Verdict::met);
  }

  /** Every figure, as in {@code summary.json}. */
  public String json() {
    return SummaryJson.of(scenario, summary);
  }
}
