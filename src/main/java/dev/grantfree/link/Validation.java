package dev.grantfree.link;

import dev.grantfree.core.Rng;
import dev.grantfree.measure.IndependentSlots;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.measure.stats.Ratio;
import dev.grantfree.radio.DataFormat;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.SyntheticSlots;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.jspecify.annotations.Nullable;

/**
 * How a recovery does on synthetic slots, drawn as the receiver believes the cell to be. No real
 * slot's truth goes into it.
 *
 * @param nmseDb null if the recovery only detects; a failed slot counts as an estimate of zero
 * @param threshold the score above which a device counts as detected, at the false-alarm rate asked
 * @param missed the share of senders not detected at that threshold, or given a wrong delay
 * @param senders how many senders the slots held
 * @param meanWork multiply-adds a slot
 * @param highWork the multiply-adds that 98% of the slots stay within
 * @param blownUp the share of slots that were redone or failed
 * @param lost the share of senders whose packets are lost; without a data phase, those missed
 * @param workIsKnown false if the work is only what the virtual clock charges
 * @param dataWork the part of the mean work that goes into the payloads, after the recovery
 */
public record Validation(
    @Nullable Double nmseDb,
    double threshold,
    double missed,
    int senders,
    double meanWork,
    long highWork,
    double blownUp,
    double lost,
    boolean workIsKnown,
    double dataWork) {
  private static final double HIGH_PERCENTILE = 98;
  private static final double DEVIATIONS = 2;
  private static final double LEAST_WEIGHT = 0.01;

  // The thinned slots are fewer, so they raise the threshold only from this multiple of the rate.
  private static final double TOLERATED_ALARMS = 1.3;

  /** Measures {@code recovery}. Equal beliefs give equal slots, none of which training has seen. */
  public static Validation of(
      Recovery recovery, ReceiverBelief belief, double falseAlarm, int slots, Progress progress) {
    SlotEvaluator evaluator = SlotEvaluator.ofRecoveries();
    IndependentSlots scores = new IndependentSlots();
    Calibration calibration =
        new Calibration(
            falseAlarm * belief.alarmShare(), (long) slots * belief.dimensions().devices());
    DescriptiveStatistics work = new DescriptiveStatistics();
    // A light load is validated with more senders, so for the NMSE each slot is weighted back.
    double weightOfSender =
        Math.max(
            LEAST_WEIGHT,
            Math.min(1, belief.conditions().activity() / belief.conditionsWithBoth().activity()));
    Ratio errors = Ratio.EMPTY;
    // Among very strong senders, false alarms come from the empty slots, of which a light load has
    // more. So the slots are also thinned out to the real load.
    Calibration atRealLoad =
        new Calibration(
            TOLERATED_ALARMS * falseAlarm * belief.alarmShare(),
            (long) slots * belief.dimensions().devices());
    Rng thinning = Rng.of(belief.seed(), "thinning");
    SyntheticSlots synthetic = new SyntheticSlots(belief);
    // A false alarm raises its device's next prior, so a receiver with a memory must meet its own.
    boolean feedsBack = belief.traffic().remembered() && belief.traffic().needsSequences();
    int size = feedsBack ? 1 : SlotEvaluator.BATCH;
    for (int first = 0; first < slots; first += size) {
      List<SlotEvaluator.Task> batch =
          batch(synthetic, first, Math.min(first + size, slots), Double.POSITIVE_INFINITY, belief);
      List<SlotEvaluator.Evaluation> evaluations = evaluator.evaluate(recovery, belief, batch);
      for (int i = 0; i < batch.size(); i++) {
        SlotScore score = evaluations.get(i).score();
        double weight = Math.pow(weightOfSender, score.senders());
        errors = errors.plus(weight * score.errorEnergy(), weight * score.signalEnergy());
        scores.add(score);
        work.addValue((double) score.work());
        calibration.add(batch.get(i).slot().signal(), evaluations.get(i).decision());
        if (weightOfSender < 1 && thinning.nextDouble() < weight) {
          atRealLoad.add(batch.get(i).slot().signal(), evaluations.get(i).decision());
        }
      }
      if (feedsBack && calibration.hasCountedAlarms()) {
        Decision decision = evaluations.get(0).decision();
        decision.detect(calibration.threshold());
        synthetic.decided(decision.detected());
      }
      progress.stepped((double) work.getN() / slots, Double.NaN);
    }
    OptionalDouble nmseDb = Measures.NMSE_DB.value(errors.sumA(), errors.sumB());
    double threshold = Math.max(calibration.threshold(), atRealLoad.threshold());
    double missed = calibration.missed(threshold);
    return new Validation(
        nmseDb.isPresent() ? nmseDb.getAsDouble() : null,
        threshold,
        missed,
        calibration.senders(),
        scores.value(Measures.MULTIPLY_ADDS).orElseThrow(),
        Math.round(work.getPercentile(HIGH_PERCENTILE)),
        scores.value(Measures.BLOWN_UP).orElseThrow(),
        missed,
        scores.ratio(Measures.UNKNOWN_WORK).sumA() == 0,
        0);
  }

  /**
   * Adds the losses and the work of a data phase. That needs the threshold, so the same slots are
   * evaluated again.
   */
  public Validation withData(
      DataFormat format, Recovery recovery, ReceiverBelief belief, int slots, Progress progress) {
    SlotEvaluator evaluator = new SlotEvaluator(Optional.of(format), false);
    DescriptiveStatistics work = new DescriptiveStatistics();
    double losses = 0;
    SyntheticSlots synthetic = new SyntheticSlots(belief);
    for (int first = 0; first < slots; first += SlotEvaluator.BATCH) {
      List<SlotEvaluator.Task> tasks =
          batch(synthetic, first, Math.min(first + SlotEvaluator.BATCH, slots), threshold, belief);
      for (SlotEvaluator.Evaluation evaluation : evaluator.evaluate(recovery, belief, tasks)) {
        work.addValue((double) evaluation.score().work());
        losses += evaluation.score().lost().length;
      }
      progress.stepped((double) work.getN() / slots, Double.NaN);
    }
    return new Validation(
        nmseDb,
        threshold,
        missed,
        senders,
        work.getMean(),
        Math.round(work.getPercentile(HIGH_PERCENTILE)),
        blownUp,
        losses / Math.max(senders, 1),
        workIsKnown,
        work.getMean() - meanWork);
  }

  /** Whether it loses significantly more packets than another did on the same slots. */
  public boolean losesMoreThan(Validation other) {
    double theirs = other.lost * other.senders;
    return lost > (theirs + 1 + DEVIATIONS * Math.sqrt(theirs)) / Math.max(other.senders, 1);
  }

  private static List<SlotEvaluator.Task> batch(
      SyntheticSlots synthetic, int first, int end, double threshold, ReceiverBelief belief) {
    List<SlotEvaluator.Task> tasks = new ArrayList<>();
    for (int index = first; index < end; index++) {
      SyntheticSlots.Drawn drawn = synthetic.next();
      tasks.add(
          new SlotEvaluator.Task(
              drawn.slot(),
              drawn.prior(),
              threshold,
              Rng.split(belief.seed(), "validation data", index)));
    }
    return tasks;
  }
}
