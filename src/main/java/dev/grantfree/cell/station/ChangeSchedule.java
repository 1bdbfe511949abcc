package dev.grantfree.cell.station;

import dev.grantfree.cell.access.RunSetup;
import dev.grantfree.cell.context.RunContext;
import dev.grantfree.cell.observer.LiveControls;
import dev.grantfree.cell.observer.RunEvent;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.cell.stream.ReceiverSetup;
import dev.grantfree.radio.Conditions;
import dev.grantfree.scenario.ScheduledChange;
import dev.grantfree.traffic.Traffic;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.LongSupplier;

/** What is in force in one cell from slot to slot: the scenario's changes, and the live ones. */
final class ChangeSchedule {
  private final int cell;
  private final LiveControls controls;
  private final RunObserver observer;
  private final LongSupplier usualWaitNanos;
  private final Deque<ScheduledChange> scheduled;
  private LiveControls.State asked = LiveControls.State.UNTOUCHED;
  private final Optional<ReceiverSetup> receiver;
  private final Traffic planned;
  private long nextAlarm;
  private Traffic traffic;
  private Conditions conditions;
  private long budgetNanos;

  ChangeSchedule(int cell, RunSetup setup, RunContext run) {
    this.cell = cell;
    this.controls = run.controls();
    this.observer = run.observer();
    this.usualWaitNanos = run.pacing().isRealTime() ? run.lateness()::usualWaitNanos : () -> 0;
    this.scheduled = new ArrayDeque<>(setup.scenario().traffic().changes());
    this.receiver = setup.scheme().recovery();
    this.planned = setup.traffic().forCell(cell);
    this.nextAlarm = planned.nextAlarm(0);
    this.traffic = planned;
    this.conditions = setup.scenario().conditions();
    this.budgetNanos = setup.scenario().receiver().budget().toNanos();
  }

  /** Takes up what has changed by {@code slot}, and tells whether the traffic is a new one. */
  boolean advanceTo(long slot) {
    while (!scheduled.isEmpty() && scheduled.getFirst().atSlot() <= slot) {
      apply(scheduled.removeFirst());
    }
    for (; nextAlarm <= slot; nextAlarm = planned.nextAlarm(nextAlarm + 1)) {
      announce(nextAlarm, "alarm-storm", "on", false);
    }
    LiveControls.State before = asked;
    asked = controls.state();
    if (asked.budgets() != before.budgets()) {
      budgetNanos = asked.budgetNanos();
      announce(slot, "budget", millis(budgetNanos), true);
    }
    boolean newActivity = asked.activities() != before.activities();
    if (newActivity) {
      conditions = conditions.withActivity(asked.activity());
      traffic = traffic.withActivity(slot, conditions.activity());
      announce(slot, "activity", plain(conditions.activity()), true);
    }
    boolean storm = asked.storms() != before.storms();
    if (storm) {
      traffic = traffic.withStorm(slot);
      announce(slot, "alarm-storm", "on", true);
    }
    return newActivity || storm;
  }

  Traffic traffic() {
    return traffic;
  }

  Conditions conditions() {
    return conditions;
  }

  long budgetNanos() {
    return budgetNanos;
  }

  private void apply(ScheduledChange change) {
    long slot = change.atSlot();
    conditions = change.applyTo(conditions);
    change.note().ifPresent(note -> announce(slot, RunEvent.Change.NOTE, note, false));
    Optional<Long> budget = change.budget().map(Duration::toNanos).or(() -> relativeBudget(change));
    budgetNanos = budget.orElse(budgetNanos);
    budget.ifPresent(nanos -> announce(slot, "budget", millis(nanos), false));
    change.activity().ifPresent(value -> announce(slot, "activity", plain(value), false));
    change
        .noiseVariance()
        .ifPresent(value -> announce(slot, "noise-variance", plain(value), false));
    change.signalPower().ifPresent(value -> announce(slot, "signal-power", plain(value), false));
  }

  /** In nanoseconds, with the two digits that a timing is good for. */
  private Optional<Long> relativeBudget(ScheduledChange change) {
    return receiver
        .filter(any -> change.relativeBudget().isPresent())
        .map(setup -> change.relativeBudget().getAsDouble() * setup.fullBudgetNanos())
        .map(nanos -> nanos + usualWaitNanos.getAsLong())
        .map(nanos -> Math.max(1, BigDecimal.valueOf(nanos).round(new MathContext(2)).longValue()));
  }

  private void announce(long slot, String setting, String value, boolean live) {
    observer.onEvent(new RunEvent.Change(cell, slot, setting, value, live));
  }

  private static String millis(long nanos) {
    return plain(nanos / 1e6) + "ms";
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
