package dev.grantfree.measure;

import dev.grantfree.measure.stats.Ratio;
import java.util.List;

/** The error rate at the threshold where misses and false alarms are equally likely. */
final class EqualError {
  private EqualError() {}

  /**
   * Errors over senders, with each batch as a sample; no samples if the scores cannot tell.
   *
   * <p>An excess of either kind of error moves the crossing by a part of itself, which the slope of
   * the curve decides (the delta method). Each batch is charged its own excesses in those parts.
   */
  static Ratio of(List<ScoreHistogram> batches) {
    ScoreHistogram all = ScoreHistogram.sum(batches);
    double senders = all.allSenders();
    double silent = all.allSilent();
    if (senders == 0 || silent == 0) {
      return Ratio.EMPTY;
    }
    double cut = crossing(all);
    if (ScoreHistogram.outOfRange(cut) && all.holdsBothKinds(cut)) {
      return Ratio.EMPTY;
    }
    double rate = Math.min(all.missed(cut) / senders, all.falseAlarms(cut) / silent);
    boolean extreme = rate == 0 || rate == 1;
    double partOfMisses = extreme ? 1 : 1 / (1 + all.slope(rate * silent) * silent / senders);
    Ratio sums = Ratio.EMPTY;
    for (ScoreHistogram batch : batches) {
      double expected = rate * batch.allSenders();
      double misses = batch.missed(cut) - expected;
      double falseAlarms = (batch.falseAlarms(cut) - rate * batch.allSilent()) * senders / silent;
      double excess = extreme ? 0 : partOfMisses * misses + (1 - partOfMisses) * falseAlarms;
      sums = sums.plus(expected + excess, batch.allSenders());
    }
    return sums;
  }

  /** Within a bin both rates are straight lines, as if its scores were tied. */
  private static double crossing(ScoreHistogram all) {
    int cut = 1;
    while (lead(all, cut) < 0) {
      cut++;
    }
    return cut - lead(all, cut) / (lead(all, cut) - lead(all, cut - 1));
  }

  /** The rate of misses less that of false alarms, which rises from −1 to 1 with the cut. */
  private static double lead(ScoreHistogram all, int cut) {
    return all.missed(cut) / all.allSenders() - all.falseAlarms(cut) / all.allSilent();
  }
}
