package dev.grantfree.receiver.estimation;

/** Arithmetic on the logarithms of odds. */
public final class LogOdds {
  // These log-odds double the score of even odds, and their negative halves it.
  static final double SCORE_SCALE = 40;

  private LogOdds() {}

  /** log(eᵃ + eᵇ). */
  public static double ofEither(double a, double b) {
    double gap = Math.abs(a - b);
    return Math.max(a, b) + (gap > 15 ? 0 : Math.log(1 + Math.exp(-gap)));
  }

  /** The log-odds of a {@link #score} from even odds up; less exact below. */
  public static double ofScore(float score) {
    return (score - 1) * SCORE_SCALE;
  }

  /** A positive score that rises with the log-odds, and is 1 at even odds. */
  public static float score(double logOdds) {
    double scaled = logOdds / SCORE_SCALE;
    return (float) (scaled > 0 ? 1 + scaled : 1 / (1 - scaled));
  }
}
