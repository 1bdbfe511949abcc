package dev.grantfree.study.paper;

import dev.grantfree.core.Stopwatch;
import dev.grantfree.link.SlotEvaluator;
import dev.grantfree.link.SlotEvaluator.Evaluation;
import dev.grantfree.measure.stats.Ratio;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Transmission;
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
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Times DU-PSISTA and DU-ISTA on one kernel, one signal at a time. */
final class PairedTimer {
  private static final Duration WARM_UP = Duration.ofMillis(500);
  private static final int REPEATS = 3;

  /**
   * Sums over the signals.
   *
   * @param time DU-PSISTA's over DU-ISTA's, as is {@code work} in multiply-adds
   */
  record Times(Ratio sketchedMillis, Ratio exactMillis, Ratio time, Ratio work) {}

  private final MiniBatch batch;
  private final ReceiverBelief belief;
  private final SlotEvaluator evaluator = SlotEvaluator.ofRecoveries();

  PairedTimer(MiniBatch batch, KernelKind kind, Conditions conditions) {
    this.batch = batch;
    PilotOperators operators = PilotOperators.create(batch.pilots(), 1, kind, batch.seed());
    this.belief = ReceiverBelief.plain(operators, 1, conditions, batch.seed());
  }

  /** The two take turns on each signal, so that a change in the machine's load meets both. */
  Times compare(Model sketchedModel, Model exactModel, int layers) {
    Recovery sketched = new UnfoldedModel(withLayers(sketchedModel, layers)).newRecovery(belief);
    Recovery exact = new UnfoldedModel(withLayers(exactModel, layers)).newRecovery(belief);
    Stopwatch.repeat(
        0,
        WARM_UP,
        unused ->
            List.of(sketched, exact).forEach(recovery -> quickest(recovery, batch.slots().get(0))));
    Times sums = new Times(Ratio.EMPTY, Ratio.EMPTY, Ratio.EMPTY, Ratio.EMPTY);
    for (Transmission slot : batch.slots()) {
      Evaluation above = quickest(sketched, slot);
      Evaluation below = quickest(exact, slot);
      double sketchedMillis = above.nanos() / Stopwatch.NANOS_PER_MILLI;
      double exactMillis = below.nanos() / Stopwatch.NANOS_PER_MILLI;
      sums =
          new Times(
              sums.sketchedMillis().plus(sketchedMillis, 1),
              sums.exactMillis().plus(exactMillis, 1),
              sums.time().plus(sketchedMillis, exactMillis),
              sums.work().plus((double) above.score().work(), (double) below.score().work()));
    }
    return sums;
  }

  /**
   * The quickest of a few repeats, which leaves out interruptions and the compiler's first runs.
   */
  private Evaluation quickest(Recovery recovery, Transmission slot) {
    return Stream.generate(() -> evaluator.recover(recovery, belief, List.of(slot)).get(0))
        .limit(REPEATS)
        .min(Comparator.comparingLong(Evaluation::nanos))
        .orElseThrow();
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
