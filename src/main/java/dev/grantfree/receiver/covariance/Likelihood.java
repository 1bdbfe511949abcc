package dev.grantfree.receiver.covariance;

/**
 * The likelihood along one column, as a function of its activity t: the share of its known power
 * that it has in Σ. With q and s as at the present t₀, times that power, and d = 1 + (t − t₀)q, an
 * access point adds (t − t₀)s/d − log d to it for each complex antenna.
 */
final class Likelihood {
  private static final int STEPS = 4;
  private static final int POINTS_A_LOGARITHM = 16;
  // The least factor by which one update may scale a determinant within float precision.
  private static final double LEAST_FACTOR = 1e-3;

  private final double[] qs;
  private final double[] ss;
  private int points;
  private double present;
  private double largest;

  Likelihood(int mostPoints) {
    this.qs = new double[mostPoints];
    this.ss = new double[mostPoints];
  }

  void start(double presentActivity) {
    present = presentActivity;
    points = 0;
    largest = 0;
  }

  void addPoint(double q, double s) {
    largest = Math.max(largest, q);
    qs[points] = q;
    ss[points++] = s;
  }

  /**
   * The likeliest activity from zero up, by Fisher scoring. With one access point, one step is
   * exact.
   */
  double best() {
    double best = present;
    for (int step = 0; step < (points == 1 ? 1 : STEPS); step++) {
      double from = within(best);
      double slope = 0;
      double information = 0;
      for (int p = 0; p < points; p++) {
        double inverse = 1 / (1 + (from - present) * qs[p]);
        slope += (ss[p] * inverse - qs[p]) * inverse;
        information += qs[p] * inverse * qs[p] * inverse;
      }
      best = information > 0 ? Math.max(from + slope / information, 0) : 0;
    }
    return best;
  }

  /** The nearest activity that is at most 1, and that one update can reach. */
  double within(double activity) {
    return Math.max(Math.min(activity, 1), present - (1 - LEAST_FACTOR) / largest);
  }

  /** The logarithm of the likelihood at this activity over that at the present one. */
  double improvement(double activity) {
    double change = within(activity) - present;
    double fit = 0;
    double determinant = 1;
    for (int p = 0; p < points && change != 0; p++) {
      double factor = 1 + change * qs[p];
      fit += change * ss[p] / factor;
      determinant *= factor;
      // Determinants are multiplied in groups, as large as a double holds, to save logarithms.
      if (p % POINTS_A_LOGARITHM == POINTS_A_LOGARITHM - 1 || p == points - 1) {
        fit -= Math.log(determinant);
        determinant = 1;
      }
    }
    return fit;
  }
}
