package dev.grantfree.measure;

import dev.grantfree.measure.stats.Ratio;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/** Missed detection at the threshold that gives exactly the false-alarm rate asked for. */
public final class MissedAtFalseAlarm {
  /** A threshold that fewer silent devices exceed is mostly chance. */
  public static final int FEWEST_FALSE_ALARMS = 10;

  /** The false-alarm rates at which a curve is read: five to a decade, from 10⁻⁶ to 0.7. */
  private static final List<Double> CURVE_RATES =
      IntStream.of(6, 5, 4, 3, 2, 1)
          .boxed()
          .flatMap(
              places ->
                  IntStream.of(1, 2, 3, 5, 7)
                      .mapToObj(digit -> BigDecimal.valueOf(digit, places).doubleValue()))
          .toList();

  private MissedAtFalseAlarm() {}

  /** The receiver operating characteristic (ROC): misses, by each rate that the scores can tell. */
  public static Map<Double, Ratio> curve(List<ScoreHistogram> batches) {
    Map<Double, Ratio> curve = new TreeMap<>();
    CURVE_RATES.forEach(rate -> curve.put(rate, of(batches, rate)));
    curve.values().removeIf(Ratio.EMPTY::equals);
    return curve;
  }

  /**
   * Misses over senders, with each batch as a sample; no samples if the scores cannot tell.
   *
   * <p>The threshold is itself an estimate. So each batch is charged the misses that its false
   * alarms beyond the rate are worth, by the slope of the curve (the delta method). These charges
   * add up to zero, and give the interval the threshold's share of the variance.
   */
  static Ratio of(List<ScoreHistogram> batches, double rate) {
    return of(batches, batches.stream().map(ScoreHistogram::senderCounts).toList(), rate);
  }

  /** The same with other {@code senders} than each batch's own, which need not be whole. */
  static Ratio of(List<ScoreHistogram> batches, List<double[]> senders, double rate) {
    ScoreHistogram all = ScoreHistogram.sum(batches);
    double allowed = rate * all.allSilent();
    double cut = all.cut(allowed);
    if (allowed < FEWEST_FALSE_ALARMS || ScoreHistogram.outOfRange(cut)) {
      return Ratio.EMPTY;
    }

    double[] allSenders = senders.stream().reduce(MathArrays::ebeAdd).orElseThrow();
    double missed = ScoreHistogram.below(allSenders, cut);
    // With no misses, or only misses, the charges' rounding must not hide that.
    boolean extreme = missed == 0 || missed == ScoreHistogram.below(allSenders, allSenders.length);
    double slope = extreme ? 0 : all.slope(allSenders, allowed);
    Ratio sums = Ratio.EMPTY;
    for (int i = 0; i < batches.size(); i++) {
      ScoreHistogram batch = batches.get(i);
      double[] own = senders.get(i);
      double charge = slope * (batch.falseAlarms(cut) - rate * batch.allSilent());
      sums =
          sums.plus(ScoreHistogram.below(own, cut) + charge, ScoreHistogram.below(own, own.length));
    }
    return sums;
  }
}
