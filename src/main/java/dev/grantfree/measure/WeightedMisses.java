package dev.grantfree.measure;

import dev.grantfree.measure.stats.Ratio;
import dev.grantfree.measure.stats.WeightedRate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Missed detection by importance sampling. It takes pairs of a plain and a tilted slot, in the
 * order in which an {@link IndependentSlots} takes the plain ones, so that both have the same
 * batches.
 */
public final class WeightedMisses {
  /**
   * All that a trial keeps of it.
   *
   * @param roc by false-alarm rate
   */
  public record Result(
      WeightedRate missed, WeightedRate atFalseAlarm, Map<Double, WeightedRate> roc) {
    /** Empty for any measure but the two of misses. */
    public WeightedRate of(Measure measure) {
      if (measure.equals(Measures.MISSED_DETECTION)) {
        return missed;
      }
      return measure.equals(Measures.MISSED_AT_FALSE_ALARM) ? atFalseAlarm : WeightedRate.EMPTY;
    }
  }

  /** For each batch, the senders' weights in the bins of a {@link ScoreHistogram}. */
  private final List<double[]> batches = new ArrayList<>();

  /** The most that one slot adds to the misses, if the threshold is at the end of each bin. */
  private final double[] largest = new double[ScoreHistogram.BINS];

  private Ratio missed = Ratio.EMPTY;

  public void add(SlotScore plain, double plainWeight, SlotScore tilted, double tiltedWeight) {
    if (batches.size() < IndependentSlots.BATCHES) {
      batches.add(new double[ScoreHistogram.BINS]);
    }
    double[] batch = batches.get((int) (missed.samples() % IndependentSlots.BATCHES));
    add(plain.histogram().senders(), plainWeight, batch);
    add(tilted.histogram().senders(), tiltedWeight, batch);
    missed =
        missed.plus(
            plainWeight * plain.missed().length + tiltedWeight * tilted.missed().length,
            plainWeight * plain.senders() + tiltedWeight * tilted.senders());
  }

  private void add(long[] senders, double weight, double[] batch) {
    double below = 0;
    for (int bin = 0; bin < batch.length; bin++) {
      double inBin = weight * (double) senders[bin];
      batch[bin] += inBin;
      below += inBin;
      largest[bin] = Math.max(largest[bin], below);
    }
  }

  /** The threshold for a false-alarm rate comes from the {@code plain} slots' scores. */
  public Result result(List<ScoreHistogram> plain, double falseAlarm) {
    Map<Double, WeightedRate> roc = new TreeMap<>();
    MissedAtFalseAlarm.curve(plain).keySet().forEach(rate -> roc.put(rate, at(plain, rate)));
    return new Result(
        new WeightedRate(missed, largest[ScoreHistogram.BINS / 2 - 1]), at(plain, falseAlarm), roc);
  }

  private WeightedRate at(List<ScoreHistogram> plain, double falseAlarm) {
    ScoreHistogram all = ScoreHistogram.sum(plain);
    double cut = all.cut(falseAlarm * all.allSilent());
    return new WeightedRate(
        MissedAtFalseAlarm.of(plain, batches, falseAlarm),
        largest[Math.max(0, (int) Math.ceil(cut) - 1)]);
  }
}
