package dev.grantfree.radio;

/**
 * What a receiver believes of X: rows that are zero or Gaussian, with known large-scale gains. Rows
 * are numbered as the columns of A are.
 */
public record Knowledge(Uplink uplink, Conditions conditions) {
  private static final double MOST_ACTIVITY = 0.999;

  /**
   * The log-odds of one of a device's columns against its silence. They follow from the believed
   * activity, or from what {@code senders} show if that is more; at least one sender.
   */
  public double logOdds(double senders) {
    return logOddsOf(activity(senders));
  }

  /** What its device's own activity adds to a column's {@link #logOdds}. */
  public double ownLogOdds(int column) {
    if (uplink.busyness().length == 0) {
      return 0;
    }
    double own =
        Math.min(uplink.busyness(uplink.layout().deviceOf(column)) * activity(0), MOST_ACTIVITY);
    return logOddsOf(own) - logOdds(0);
  }

  /**
   * The variance of an entry of a sender's row, over all antennas; per complex entry if complex.
   */
  public double power(int column) {
    return conditions.signalPower() * uplink.gain(column);
  }

  /** The same at one access point. */
  public double power(int column, int point) {
    return conditions.signalPower() * uplink.gains(point)[uplink.layout().deviceOf(column)];
  }

  /** A sender's power over the noise that a pilot of this energy leaves of {@code variance}. */
  public double snr(int column, double pilotEnergy, double variance) {
    return power(column) / uplink.pilots().parts() * pilotEnergy / variance;
  }

  private double activity(double senders) {
    double seen = Math.max(senders, 1) / uplink.devices();
    return Math.min(Math.max(conditions.activity(), seen), MOST_ACTIVITY);
  }

  private double logOddsOf(double activity) {
    return Math.log(activity / uplink.layout().delays() / (1 - activity));
  }
}
