package dev.grantfree.measure;

import dev.grantfree.measure.stats.Ratio;
import java.util.List;

/** Missed detection at the threshold that gives exactly the false-alarm rate asked for. */
public final class MissedAtFalseAlarm {
  /** A threshold that fewer silent devices exceed is mostly chance. */
  public static final int FEWEST_FALSE_ALARMS = 10;

  private MissedAtFalseAlarm() {}

  /**
   * Misses over senders, with each batch as a sample; no samples if the scores cannot tell.
   *
   * <p>The threshold is itself an estimate. So each batch is charged the misses that its false
   * alarms beyond the rate are worth, by the slope of the curve (the delta method). These charges
   * add up to zero, and give the interval the threshold's share of the variance.
   */
  static Ratio of(List<Margins> batches, double rate) {
    Margins all = batches.stream().reduce(Margins.empty(), Margins::plus);
    double allowed = rate * all.allSilent();
    double cut = all.cut(allowed);
    if (allowed < FEWEST_FALSE_ALARMS || Margins.outOfRange(cut)) {
      return Ratio.EMPTY;
    }
    double step = Math.min(allowed, all.allSilent() - allowed) / 2;
    double rise = all.missed(all.cut(allowed - step)) - all.missed(all.cut(allowed + step));
    // With no misses, or only misses, the charges' rounding must not hide that.
    boolean extreme = all.missed(cut) == 0 || all.missed(cut) == all.allSenders();
    double slope = extreme ? 0 : rise / (2 * step);
    Ratio sums = Ratio.EMPTY;
    for (Margins batch : batches) {
      double charge = slope * (batch.falseAlarms(cut) - rate * batch.allSilent());
      sums = sums.plus(batch.missed(cut) + charge, batch.allSenders());
    }
    return sums;
  }
}
