package dev.grantfree.link;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.core.SparseRows;
import dev.grantfree.measure.DataScore;
import dev.grantfree.measure.IndependentSlots;
import dev.grantfree.measure.Measures;
import dev.grantfree.radio.DataFormat;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Genie;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.jspecify.annotations.Nullable;

/**
 * How a recovery does on synthetic slots, drawn as the receiver believes the cell to be. No real
 * slot's truth goes into it.
 *
 * @param nmseDb null if the recovery only detects; a failed slot counts as an estimate of zero
 * @param threshold the score above which a device counts as detected, at the false-alarm rate asked
 * @param missed the share of senders not detected at that threshold, or given a wrong delay
 * @param senders how many that share rests on
 * @param meanWork multiply-adds a slot
 * @param highWork the multiply-adds that all but one slot in fifty stay within
 * @param blownUp the share of slots that were redone or failed
 * @param lost the share of senders whose packets are lost; without a data phase, those missed
 */
public record Validation(
    @Nullable Double nmseDb,
    double threshold,
    double missed,
    int senders,
    double meanWork,
    long highWork,
    double blownUp,
    double lost) {
  private static final int BATCH = 8;
  private static final double HIGH_PERCENTILE = 98;

  /**
   * Measures {@code recovery}. Equal preparations give equal slots, none of which training has
   * seen. Progress is reported every few slots.
   */
  public static Validation of(
      Recovery recovery, ReceiverBelief belief, double falseAlarm, int slots, Progress progress) {
    Dimensions dimensions = belief.dimensions();

    IndependentSlots scores = new IndependentSlots();
    Calibration calibration = new Calibration(falseAlarm, (long) slots * dimensions.devices());
    DescriptiveStatistics work = new DescriptiveStatistics();
    recoverSlots(
        recovery,
        belief,
        slots,
        progress,
        (slot, decision) -> {
          SparseRows truth = slot.signal();
          int[] senders = dimensions.layout().devicesOf(truth.support());
          scores.add(senders, Scorer.score(truth, decision));
          // A sender whose delay is mistaken is as good as missed.
          for (int device : Scorer.mistimed(truth, decision)) {
            decision.deviceScores()[device] = 0;
          }
          calibration.add(senders, decision.deviceScores());
          work.addValue((double) decision.work());
        });
    OptionalDouble nmseDb = scores.value(Measures.NMSE_DB);
    double threshold = calibration.threshold();
    double missed = calibration.missed(threshold);
    return new Validation(
        nmseDb.isPresent() ? nmseDb.getAsDouble() : null,
        threshold,
        missed,
        calibration.senders(),
        scores.value(Measures.MULTIPLY_ADDS).orElseThrow(),
        Math.round(work.getPercentile(HIGH_PERCENTILE)),
        scores.value(Measures.BLOWN_UP).orElseThrow(),
        missed);
  }

  /**
   * This validation with the losses and the work of a data phase. That needs the threshold, so the
   * same slots are recovered again.
   */
  public Validation withData(
      DataFormat format, Recovery recovery, ReceiverBelief belief, int slots, Progress progress) {
    DataPhase phase = new DataPhase(format, belief);
    DescriptiveStatistics work = new DescriptiveStatistics();
    LongSummaryStatistics losses = new LongSummaryStatistics();
    recoverSlots(
        recovery,
        belief,
        slots,
        progress,
        (slot, decision) -> {
          decision.detect(threshold);
          phase.combine(slot.observation(), decision);
          long seed = Rng.split(belief.seed(), "validation data", work.getN());
          DataScore score = phase.score(slot, seed);
          work.addValue((double) (decision.work() + score.work()));
          losses.accept(score.lost().length);
        });
    return new Validation(
        nmseDb,
        threshold,
        missed,
        senders,
        work.getMean(),
        Math.round(work.getPercentile(HIGH_PERCENTILE)),
        blownUp,
        (double) losses.getSum() / Math.max(senders, 1));
  }

  /** One of the slots that a validation for this setting is made on. */
  public static Transmission slot(ReceiverBelief belief, int index) {
    return belief.draw(belief.conditionsWithBoth(), "validation", index);
  }

  private static void recoverSlots(
      Recovery recovery,
      ReceiverBelief belief,
      int slots,
      Progress progress,
      BiConsumer<Transmission, Decision> each) {
    Dimensions dimensions = belief.dimensions();

    List<Decision> decisions =
        Stream.generate(() -> new Decision(dimensions)).limit(BATCH).toList();
    for (int first = 0; first < slots; first += BATCH) {
      List<Transmission> batch =
          IntStream.range(first, Math.min(first + BATCH, slots))
              .mapToObj(index -> slot(belief, index))
              .toList();
      List<Matrix> observations = batch.stream().map(Transmission::observation).toList();
      Genie.recoverAll(recovery, observations, i -> batch.get(i).signal().support(), decisions);
      for (int i = 0; i < batch.size(); i++) {
        each.accept(batch.get(i), decisions.get(i));
      }
      progress.stepped((double) (first + batch.size()) / slots, Double.NaN);
    }
  }
}
