package dev.grantfree.adapt.controller;

import dev.grantfree.adapt.catalogue.CatalogueEntry;
import dev.grantfree.receiver.Choice;
import dev.grantfree.receiver.Deadline;
import java.util.HashMap;
import java.util.Map;

/**
 * Real-time costs: each configuration's time per multiply-add, times a slowdown that all share.
 *
 * <p>Every measurement moves the slowdown quickly, so that configurations not in use follow the
 * machine's load too, and its own configuration's time per multiply-add slowly, which corrects a
 * bad first timing.
 */
public final class MeasuredCosts implements CostModel {
  private static final double SLOWDOWN_GAIN = 0.02;
  private static final double PACE_GAIN = 0.002;

  // A pause of the JVM says little about the next slot, so a relative excess is capped at this.
  private static final double LARGEST_SURPRISE = 1;

  // A slot's fixed cost in multiply-adds, which is its whole cost if a detector reports no work.
  private static final double FIXED_WORK = 5e4;

  // Actors, the trainer and the collector need the same cores.
  private static final double UTILISATION = 0.75;
  private static final double LEAST_SAFETY_FACTOR = 1.1;
  private static final double DEVIATIONS = 2;

  private final Map<Choice, Double> paces;
  private final double meanPace;
  private double slowdown = 1;
  private double deviation = 0.1;

  /**
   * {@code paces} holds each configuration's nanoseconds per multiply-add, as timed before the run.
   */
  public MeasuredCosts(Map<Choice, Double> paces) {
    this.paces = new HashMap<>(paces);
    this.meanPace = paces.values().stream().mapToDouble(pace -> pace).average().orElse(0);
  }

  static double pace(long nanos, double work) {
    return Math.max(nanos, 1) / (work + FIXED_WORK);
  }

  @Override
  public synchronized long serviceNanos(CatalogueEntry entry, double senders) {
    return Math.round(presentPace(entry) * (entry.profile().work(senders) + FIXED_WORK));
  }

  @Override
  public synchronized Deadline deadline(CatalogueEntry entry, long remainingNanos) {
    long due = System.nanoTime() + remainingNanos;
    double pace = LEAST_SAFETY_FACTOR * presentPace(entry);
    return (done, more) -> pace * (more + FIXED_WORK) <= due - System.nanoTime();
  }

  /** A configuration that the trainer has added starts at the mean of the others. */
  private double presentPace(CatalogueEntry entry) {
    return slowdown * paces.getOrDefault(entry.choice(), meanPace);
  }

  @Override
  public synchronized double safetyFactor(CatalogueEntry entry, double senders) {
    return LEAST_SAFETY_FACTOR + DEVIATIONS * deviation;
  }

  @Override
  public double utilisation() {
    return UTILISATION;
  }

  @Override
  public synchronized void measured(RecoveryPlan plan, long nanos, long work) {
    // A recovery that stops early is short in an easy slot, whatever the machine's speed.
    double expected =
        plan.entry().configuration().answersAtDeadline()
            ? presentPace(plan.entry()) * (work + FIXED_WORK)
            : plan.expectedNanos();
    double ratio = nanos / Math.max(expected, 1);
    double surprise = Math.min(ratio - 1, LARGEST_SURPRISE);
    slowdown *= 1 + SLOWDOWN_GAIN * surprise;
    deviation += SLOWDOWN_GAIN * (Math.abs(surprise) - deviation);
    paces.put(
        plan.entry().choice(),
        paces.getOrDefault(plan.entry().choice(), meanPace) * (1 + PACE_GAIN * surprise));
  }

  /** Drifts back to the timings before the run, until something fits and is measured again. */
  @Override
  public synchronized void shedWhileIdle() {
    slowdown = Math.min(slowdown, slowdown + SLOWDOWN_GAIN * (1 - slowdown));
    deviation *= 1 - SLOWDOWN_GAIN;
  }
}
