package dev.grantfree.bench;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleSupplier;

/** Contenders that race on one cell, one slot at a time and in batches. */
final class TimedComparison {
  static final int BATCH = 64;

  private static final int ROUNDS = 9;
  private static final double NANOS_A_TURN = 3e7;
  private static final double LONGEST_TURN_NANOS = 4e8;
  private static final int FEWEST_SLOTS = 2;

  private final BenchCell cell;
  private final int scoredSlots;
  private final List<Contender> contenders = new ArrayList<>();
  private final IdentityHashMap<Contender, ContenderResult> rows = new IdentityHashMap<>();
  private final IdentityHashMap<Contender, Contender.Errors> validated = new IdentityHashMap<>();

  /** NMSE is taken over the first {@code scoredSlots}. */
  TimedComparison(BenchCell cell, int scoredSlots) {
    this.cell = cell;
    this.scoredSlots = scoredSlots;
  }

  <C extends Contender> C add(C contender) {
    contenders.add(contender);
    return contender;
  }

  /** Adds one whose accuracy has been found on more slots than are timed. */
  void add(Contender contender, Contender.Errors accuracy) {
    validated.put(add(contender), accuracy);
  }

  /** Races all that were added, and reports them. */
  void run(Results results) {
    List<Contender.Pass> scored = new ArrayList<>();
    List<DoubleSupplier> runners = new ArrayList<>();
    for (Contender contender : contenders) {
      // Scoring also warms the contender up, and tells how many slots fit in a turn.
      Contender.Pass pass = contender.run(scoredSlots, BATCH);
      int fit = (int) Math.max(FEWEST_SLOTS, Math.min(scoredSlots, NANOS_A_TURN / pass.nanos()));
      int whole = Math.min(scoredSlots, Math.max(1, fit / BATCH) * BATCH);
      int batches = (int) Math.min(whole, Math.max(fit, LONGEST_TURN_NANOS / pass.nanos()));
      scored.add(pass);
      runners.add(() -> contender.run(fit, 1).nanos());
      runners.add(() -> contender.run(batches, BATCH).nanos());
    }
    double[] nanos = Race.best(ROUNDS, runners);
    for (int i = 0; i < contenders.size(); i++) {
      Contender contender = contenders.get(i);
      Contender.Errors accuracy = validated.get(contender);
      ContenderResult row =
          new ContenderResult(
              cell.name,
              contender.algorithm(),
              contender.engine(),
              accuracy == null ? scored.get(i).nmseDb() : accuracy.nmseDb(),
              accuracy == null ? null : accuracy.missed(),
              nanos[2 * i] / 1e3,
              nanos[2 * i + 1] / 1e3,
              scored.get(i).multiplyAdds());
      rows.put(contender, row);
      results.rows().add(row);
    }
  }

  ContenderResult row(Contender contender) {
    return Objects.requireNonNull(rows.get(contender));
  }

  /** How many times faster {@code ours} is than {@code other}, one slot at a time. */
  double lead(Contender ours, Contender other) {
    return row(other).singleMicros() / row(ours).singleMicros();
  }
}
