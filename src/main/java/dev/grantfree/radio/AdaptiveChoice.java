package dev.grantfree.radio;

import dev.grantfree.core.Rng;
import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;

/** A random choice among options, which moves towards those that earn credit. */
final class AdaptiveChoice {
  /** Spread evenly, so that an option that has earned nothing so far is still tried. */
  private static final double EVEN_SHARE = 0.3;

  private final double[] credit;
  private final double[] probabilities;

  AdaptiveChoice(int options) {
    this.credit = new double[options];
    this.probabilities = new double[options];
    Arrays.fill(probabilities, 1.0 / options);
  }

  double probability(int option) {
    return probabilities[option];
  }

  int draw(Rng rng) {
    return draw(probabilities, rng);
  }

  /** An index, by probabilities that add up to 1. */
  static int draw(double[] probabilities, Rng rng) {
    int option = 0;
    for (double left = rng.nextDouble() - probabilities[0];
        left >= 0 && option < probabilities.length - 1;
        left -= probabilities[option]) {
      option++;
    }
    return option;
  }

  /** Shares out an amount among the options, in these proportions. */
  void credit(double amount, double[] proportions) {
    double whole = StatUtils.sum(proportions);
    for (int option = 0; whole > 0 && option < credit.length; option++) {
      credit[option] += amount * (proportions[option] / whole);
    }
    double total = StatUtils.sum(credit);
    for (int option = 0; total > 0 && option < credit.length; option++) {
      probabilities[option] =
          EVEN_SHARE / credit.length + (1 - EVEN_SHARE) * (credit[option] / total);
    }
  }
}
