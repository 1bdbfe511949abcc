package dev.grantfree.radio;

/** What a receiver believes of X: rows that are zero or Gaussian, with known large-scale gains. */
public record Knowledge(Uplink uplink, Conditions conditions) {
  private static final double MOST_ACTIVITY = 0.999;

  /** The believed activity, or what {@code senders} show if that is more; at least one sender. */
  public double logOdds(double senders) {
    double seen = Math.max(senders, 1) / uplink.devices();
    double activity = Math.min(Math.max(conditions.activity(), seen), MOST_ACTIVITY);
    return Math.log(activity / (1 - activity));
  }

  /** What a device's own activity adds to {@link #logOdds}. */
  public double ownLogOdds(int device) {
    if (uplink.busyness().length == 0) {
      return 0;
    }
    double usual = logOdds(0);
    double own = Math.min(uplink.busyness()[device] / (1 + Math.exp(-usual)), MOST_ACTIVITY);
    return Math.log(own / (1 - own)) - usual;
  }

  /** The variance of an entry of a sender's row; per complex entry if complex. */
  public double power(int device) {
    return conditions.signalPower() * uplink.gains()[device];
  }

  /** A sender's power over the noise that a pilot of this energy leaves of {@code variance}. */
  public double snr(int device, double pilotEnergy, double variance) {
    return power(device) / uplink.pilots().parts() * pilotEnergy / variance;
  }
}
