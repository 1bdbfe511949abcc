package dev.grantfree.link;

import dev.grantfree.core.IdentityCache;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.Stopwatch;
import dev.grantfree.measure.DataScore;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.radio.DataFormat;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.Deadline;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Genie;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.SlotPrior;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The one evaluation of a slot: it recovers, detects, decodes the payloads, and scores the result
 * against the truth. A failed recovery counts as an estimate of zero with nobody detected. One
 * instance belongs to one thread, and reuses its buffers.
 */
public final class SlotEvaluator {

  /** The slots that are best evaluated at once, so that a large matrix is read once for all. */
  public static final int BATCH = 8;

  /** A slot, the score above which a device counts as detected, and the seed of its payloads. */
  public record Task(
      Transmission slot, SlotPrior prior, double threshold, long payloadSeed, Deadline deadline) {
    public Task(Transmission slot, SlotPrior prior, double threshold, long payloadSeed) {
      this(slot, prior, threshold, payloadSeed, Deadline.NONE);
    }
  }

  /**
   * What became of a slot.
   *
   * @param decision valid only until the next evaluation
   * @param nanos the receiver's time: the slot's share of the batch's recovery, plus its combining
   */
  public record Evaluation(Decision decision, SlotScore score, long nanos) {}

  private final @Nullable IdentityCache<ReceiverBelief, DataPhase> dataPhases;
  private final boolean ranksDevices;
  private final List<Decision> decisions = new ArrayList<>();

  /** {@code ranksDevices} says whether scores are to include {@link SlotScore#topKMissed}. */
  public SlotEvaluator(Optional<DataFormat> data, boolean ranksDevices) {
    this.dataPhases =
        data.isEmpty() ? null : new IdentityCache<>(belief -> new DataPhase(data.get(), belief));
    this.ranksDevices = ranksDevices;
  }

  /** One with no data phase and no ranking. */
  public static SlotEvaluator ofRecoveries() {
    return new SlotEvaluator(Optional.empty(), false);
  }

  /** Evaluates a batch. All beliefs that one evaluator is given must have the same dimensions. */
  public List<Evaluation> evaluate(Recovery recovery, ReceiverBelief belief, List<Task> tasks) {
    while (decisions.size() < tasks.size()) {
      decisions.add(new Decision(belief.dimensions()));
    }
    for (int i = 0; i < tasks.size(); i++) {
      decisions.get(i).begin(tasks.get(i).prior, tasks.get(i).deadline);
    }
    List<Matrix> observations = tasks.stream().map(task -> task.slot.observation()).toList();
    long nanos =
        decide(
            recovery,
            observations,
            i -> tasks.get(i).slot.signal().support(),
            i -> tasks.get(i).threshold,
            decisions);
    List<Evaluation> evaluations = new ArrayList<>(tasks.size());
    for (int i = 0; i < tasks.size(); i++) {
      Task task = tasks.get(i);
      Decision decision = decisions.get(i);
      DataPhase phase = dataPhases == null ? null : dataPhases.get(belief);
      long combining =
          phase == null
              ? 0
              : Stopwatch.nanos(() -> phase.combine(task.slot.observation(), decision));
      DataScore payloads = phase == null ? null : phase.score(task.slot, task.payloadSeed);
      evaluations.add(
          new Evaluation(
              decision,
              Scorer.score(task.slot.signal(), decision, ranksDevices, payloads),
              nanos / tasks.size() + combining));
    }
    return evaluations;
  }

  /** Evaluates slots before there is a threshold, so nobody is detected. */
  public List<Evaluation> recover(
      Recovery recovery, ReceiverBelief belief, List<Transmission> slots) {
    return evaluate(
        recovery,
        belief,
        slots.stream()
            .map(slot -> new Task(slot, SlotPrior.NONE, Double.POSITIVE_INFINITY, 0))
            .toList());
  }

  /**
   * The first half of an evaluation, which is all that can be done without the truth. It fills the
   * decisions, and returns the time of the recoveries.
   *
   * @param senders of each observation, which only a {@link Genie} is told
   */
  public static long decide(
      Recovery recovery,
      List<Matrix> observations,
      IntFunction<int[]> senders,
      IntToDoubleFunction thresholds,
      List<Decision> decisions) {
    long start = System.nanoTime();
    if (recovery instanceof Genie genie) {
      for (int i = 0; i < observations.size(); i++) {
        genie.reveal(senders.apply(i));
        genie.recover(observations.get(i), decisions.get(i));
      }
    } else {
      recovery.recoverAll(observations, decisions);
    }
    long nanos = System.nanoTime() - start;
    for (int i = 0; i < observations.size(); i++) {
      decisions.get(i).detect(thresholds.applyAsDouble(i));
    }
    return nanos;
  }
}
