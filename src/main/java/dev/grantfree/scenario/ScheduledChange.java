package dev.grantfree.scenario;

import dev.grantfree.io.config.Section;
import dev.grantfree.radio.Conditions;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.apache.commons.collections4.ListUtils;

/**
 * One entry of {@code traffic.changes}: what is different from {@code atSlot} on.
 *
 * @param relativeBudget the budget as a multiple of the one that the slowest configuration needs
 * @param note a line for whoever watches the run
 */
public record ScheduledChange(
    long atSlot,
    OptionalDouble activity,
    OptionalDouble noiseVariance,
    OptionalDouble signalPower,
    Optional<Duration> budget,
    OptionalDouble relativeBudget,
    Optional<String> note) {
  /** The keys that no traffic class has of its own. */
  static final List<String> OF_WHOLE_CELL =
      List.of("noise-variance", "signal-power", "budget", "relative-budget", "note");

  static final long LAST_SLOT = 1_000_000_000_000_000L;
  static final double MIN_POWER = 1e-12;
  static final double MAX_POWER = 1e12;

  public Conditions applyTo(Conditions before) {
    return before.with(
        activity.orElse(before.activity()),
        signalPower.orElse(before.signalPower()),
        noiseVariance.orElse(before.noiseVariance()));
  }

  /** Whether it changes anything that only a run with a receiver has. */
  boolean needsReceiver() {
    return budget.isPresent()
        || relativeBudget.isPresent()
        || noiseVariance.isPresent()
        || signalPower.isPresent();
  }

  static ScheduledChange read(Section entry) {
    entry.allowOnly(ListUtils.union(List.of("at-slot", "activity"), OF_WHOLE_CELL));
    if (entry.has("budget") && entry.has("relative-budget")) {
      throw entry.problem("relative-budget", "stands beside a budget; give only one of them");
    }
    return new ScheduledChange(
        entry.wholeNumber("at-slot", 0, LAST_SLOT),
        entry.optionalNumber("activity", 0, 1),
        entry.optionalNumber("noise-variance", 0, MAX_POWER),
        entry.optionalNumber("signal-power", MIN_POWER, MAX_POWER),
        entry.optional("budget", entry::duration),
        entry.optionalNumber("relative-budget", 0.001, 1000),
        entry.optional("note", entry::text));
  }
}
