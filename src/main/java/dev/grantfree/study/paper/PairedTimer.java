package dev.grantfree.study.paper;

import dev.grantfree.core.Matrix;
import dev.grantfree.measure.stats.Ratio;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.kernel.PilotOperators;
import dev.grantfree.receiver.unfolded.UnfoldedModel;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.model.ThresholdRule;
import dev.grantfree.receiver.unfolded.paper.MiniBatch;
import java.time.Duration;
import java.util.Arrays;

/** Times DU-PSISTA and DU-ISTA on one kernel, one signal at a time. */
final class PairedTimer {
  private static final Duration WARM_UP = Duration.ofMillis(500);
  private static final int REPEATS = 3;
  private static final double NANOS_PER_MILLI = 1e6;

  /**
   * Sums over the signals.
   *
   * @param time DU-PSISTA's over DU-ISTA's, as is {@code work} in multiply-adds
   */
  record Times(Ratio sketchedMillis, Ratio exactMillis, Ratio time, Ratio work) {}

  private final MiniBatch batch;
  private final ReceiverBelief belief;
  private final Decision decision;

  PairedTimer(MiniBatch batch, KernelKind kind, Conditions conditions) {
    this.batch = batch;
    PilotOperators operators = PilotOperators.create(batch.pilots(), 1, kind, batch.seed());
    this.belief = ReceiverBelief.plain(operators, 1, conditions, batch.seed());
    this.decision = new Decision(batch.dimensions());
  }

  /** The two take turns on each signal, so that a change in the machine's load meets both. */
  Times compare(Model sketchedModel, Model exactModel, int layers) {
    Recovery sketched = new UnfoldedModel(withLayers(sketchedModel, layers)).newRecovery(belief);
    Recovery exact = new UnfoldedModel(withLayers(exactModel, layers)).newRecovery(belief);
    long warm = System.nanoTime() + WARM_UP.toNanos();
    while (System.nanoTime() - warm < 0) {
      sketched.recover(batch.slots().get(0).observation(), decision);
      exact.recover(batch.slots().get(0).observation(), decision);
    }
    Times sums = new Times(Ratio.EMPTY, Ratio.EMPTY, Ratio.EMPTY, Ratio.EMPTY);
    for (Transmission slot : batch.slots()) {
      double sketchedMillis = millis(sketched, slot.observation());
      double sketchedWork = (double) decision.work();
      double exactMillis = millis(exact, slot.observation());
      sums =
          new Times(
              sums.sketchedMillis().plus(sketchedMillis, 1),
              sums.exactMillis().plus(exactMillis, 1),
              sums.time().plus(sketchedMillis, exactMillis),
              sums.work().plus(sketchedWork, (double) decision.work()));
    }
    return sums;
  }

  /** The least of a few repeats, which leaves out interruptions and the compiler's first runs. */
  private double millis(Recovery recovery, Matrix observation) {
    long least = Long.MAX_VALUE;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
      long start = System.nanoTime();
      recovery.recover(observation, decision);
      least = Math.min(least, System.nanoTime() - start);
    }
    return least / NANOS_PER_MILLI;
  }

  /**
   * Layers beyond the trained ones take short steps that cannot diverge, at the last exact layer's
   * ratio of λ to η, so that x stays about as sparse.
   */
  private Model withLayers(Model model, int layers) {
    Schedule schedule = model.schedule();
    if (layers <= schedule.layers()) {
      return model.firstLayers(layers);
    }
    int lastExact = (schedule.exactLayers() - 1) * schedule.period();
    double step = 0.5 / belief.operators().largestEigenvalue();
    double[] eta = Arrays.copyOf(model.eta(), layers);
    double[] lambda = Arrays.copyOf(model.lambda(), layers);
    Arrays.fill(eta, schedule.layers(), layers, step);
    Arrays.fill(
        lambda, schedule.layers(), layers, step * Math.abs(lambda[lastExact] / eta[lastExact]));
    return new Model(schedule.withLayers(layers), ThresholdRule.FIXED, 0, eta, lambda);
  }
}
