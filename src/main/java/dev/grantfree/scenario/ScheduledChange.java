package dev.grantfree.scenario;

import dev.grantfree.io.config.Section;
import dev.grantfree.radio.Conditions;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** One entry of {@code traffic.changes}: what is different from {@code atSlot} on. */
public record ScheduledChange(
    long atSlot,
    OptionalDouble activity,
    OptionalDouble noiseVariance,
    OptionalDouble signalPower,
    Optional<Duration> budget) {
  static final long LAST_SLOT = 1_000_000_000_000_000L;
  static final double MIN_POWER = 1e-12;
  static final double MAX_POWER = 1e12;

  public Conditions applyTo(Conditions before) {
    return before.with(
        activity.orElse(before.activity()),
        signalPower.orElse(before.signalPower()),
        noiseVariance.orElse(before.noiseVariance()));
  }

  static ScheduledChange read(Section entry) {
    entry.allowOnly(List.of("at-slot", "activity", "noise-variance", "signal-power", "budget"));
    return new ScheduledChange(
        entry.wholeNumber("at-slot", 0, LAST_SLOT),
        entry.optionalNumber("activity", 0, 1),
        entry.optionalNumber("noise-variance", 0, MAX_POWER),
        entry.optionalNumber("signal-power", MIN_POWER, MAX_POWER),
        entry.optional("budget", entry::duration));
  }
}
