package dev.grantfree.measure.stats;

import java.util.List;
import java.util.Optional;

/**
 * The sums of a rate that is estimated by importance sampling.
 *
 * @param sums the weighted events and trials
 * @param largest the most that one slot added to the events
 */
public record WeightedRate(Ratio sums, double largest) {
  public static final WeightedRate EMPTY = new WeightedRate(Ratio.EMPTY, 0);

  /** A sum that owes more than this share to one slot rests on too few of them. */
  private static final double LARGEST_SHARE = 0.1;

  /**
   * The terms have a long tail, and a sample that lacks its end has both too low a mean and too low
   * a variance. So the interval reaches further up, by so many times the largest term.
   */
  private static final int UNSEEN_TERMS = 10;

  /** The rate of all replications together; empty if the weights are too uneven to trust. */
  public static Optional<Interval> estimate(List<WeightedRate> replications) {
    List<Ratio> ratios = replications.stream().map(WeightedRate::sums).toList();
    Ratio pooled = Ratio.pooled(ratios);
    Interval overSlots = pooled.positive();
    double largest = replications.stream().mapToDouble(WeightedRate::largest).max().orElse(0);
    // The squares of terms below about 1e-160 vanish, and the interval with them.
    if (!(largest <= LARGEST_SHARE * pooled.sumA() && overSlots.low() < overSlots.value())) {
      return Optional.empty();
    }
    double high = overSlots.high() + UNSEEN_TERMS * largest / pooled.sumB();
    Interval rate = Ratio.across(ratios, Ratio::positive);
    return Optional.of(
        new Interval(rate.value(), rate.low(), Math.min(1, Math.max(high, rate.high())), true));
  }
}
