package dev.grantfree.cell.observer;

import static java.util.Objects.requireNonNull;

import dev.grantfree.core.BadInputException;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;

/** Steers all cells of a run, from any thread. Each cell takes up a change at its next slot. */
public final class LiveControls {
  private static final Duration LONGEST_BUDGET = Duration.ofHours(1);

  private final AtomicReference<State> state = new AtomicReference<>(State.UNTOUCHED);
  private final CompletableFuture<Void> stop = new CompletableFuture<>();

  /**
   * All that has been asked for so far. Requests are counted, as one that repeats the last value
   * must still undo a scheduled change.
   */
  public record State(long budgetNanos, int budgets, double activity, int activities, int storms) {
    public static final State UNTOUCHED = new State(0, 0, 0, 0, 0);

    /** For controls that join a run late, and must not repeat its past storms. */
    public State withStormsOf(State other) {
      return withStorms(other.storms);
    }

    private State withStorms(int count) {
      return new State(budgetNanos, budgets, activity, activities, count);
    }
  }

  public void setBudget(Duration budget) {
    if (budget.isNegative() || budget.isZero() || budget.compareTo(LONGEST_BUDGET) > 0) {
      throw new BadInputException("The budget must be above 0 and at most an hour.");
    }
    state.updateAndGet(
        now ->
            new State(budget.toNanos(), now.budgets + 1, now.activity, now.activities, now.storms));
  }

  public void setActivity(double activity) {
    if (!(activity >= 0 && activity <= 1)) {
      throw new BadInputException("The activity must be from 0 to 1, not " + activity + ".");
    }
    state.updateAndGet(
        now -> new State(now.budgetNanos, now.budgets, activity, now.activities + 1, now.storms));
  }

  public void alarmStorm() {
    state.updateAndGet(now -> now.withStorms(now.storms + 1));
  }

  /** Makes the requests by which other controls have gone from {@code before} to {@code after}. */
  public void repeat(State before, State after) {
    if (after.budgets != before.budgets) {
      setBudget(Duration.ofNanos(after.budgetNanos));
    }
    if (after.activities != before.activities) {
      setActivity(after.activity);
    }
    if (after.storms > before.storms) {
      alarmStorm();
    }
  }

  /** Ends the run early: no new slot begins, and those under way are settled. */
  public void stop() {
    stop.complete(null);
  }

  /** For a run that was stopped too early to have results. */
  public static CancellationException stoppedBeforeStart() {
    return new CancellationException("Stopped before the first slot, so there are no results.");
  }

  public boolean stopped() {
    return stop.isDone();
  }

  /** Runs {@code action} when the run is stopped, or at once if it has been. */
  public void whenStopped(Runnable action) {
    var unused = stop.thenRun(action);
  }

  /** The same object until something changes. */
  public State state() {
    return requireNonNull(state.get());
  }
}
