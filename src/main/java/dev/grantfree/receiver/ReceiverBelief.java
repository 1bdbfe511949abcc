package dev.grantfree.receiver;

import dev.grantfree.core.Dictionary;
import dev.grantfree.core.Rng;
import dev.grantfree.radio.ColumnLayout;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.radio.GaussianFading;
import dev.grantfree.radio.LargeScaleGains;
import dev.grantfree.radio.Propagation;
import dev.grantfree.radio.SlotGenerator;
import dev.grantfree.radio.Transmission;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.kernel.PilotOperators;

/**
 * All that a receiver believes of its cell. Detectors are built from it, and training, tuning and
 * calibration draw their slots from it. It holds nothing of the true uplink but what the receiver
 * is told.
 *
 * @param realDimensions the independent real numbers in a row of X or Y. They are more than the
 *     planes where observations were {@link #compressedTo compressed}.
 * @param alarmShare what the false-alarm rate is multiplied by for calibration; below 1 once real
 *     slots have given more false alarms than synthetic ones
 * @param seed of the synthetic slots
 */
public record ReceiverBelief(
    PilotOperators operators,
    Dimensions dimensions,
    int realDimensions,
    LargeScaleGains gains,
    float[] relativeActivity,
    Propagation propagation,
    Conditions conditions,
    double alarmShare,
    BelievedTraffic traffic,
    long seed)
    implements Uplink {

  private static final float[] EQUALLY_ACTIVE = {};
  private static final double LEAST_SILENT_SHARE = 0.05;
  private static final double MOST_ACTIVITY = 0.999;
  private static final double RARE_ACTIVITY = 0.002;

  public static ReceiverBelief of(
      PilotOperators operators,
      Dimensions dimensions,
      LargeScaleGains gains,
      Propagation propagation,
      Conditions conditions,
      long seed) {
    return new ReceiverBelief(
        operators,
        dimensions,
        dimensions.planes(),
        gains,
        EQUALLY_ACTIVE,
        propagation,
        conditions,
        1,
        BelievedTraffic.INDEPENDENT,
        seed);
  }

  /** One base station, one device for each column, equal gains and Gaussian fading. */
  public static ReceiverBelief plain(
      PilotOperators operators, int antennas, Conditions conditions, long seed) {
    Dimensions dimensions = Dimensions.of(operators.matrix(), antennas);
    return of(
        operators,
        dimensions,
        LargeScaleGains.equal(dimensions.devices(), 1),
        Propagation.of(new GaussianFading(dimensions.complex()), dimensions.pilotLength()),
        conditions,
        seed);
  }

  public ReceiverBelief with(Conditions others, long newSeed) {
    return new ReceiverBelief(
        operators,
        dimensions,
        realDimensions,
        gains,
        relativeActivity,
        propagation,
        others,
        alarmShare,
        traffic,
        newSeed);
  }

  public ReceiverBelief with(Conditions others) {
    return with(others, seed);
  }

  public ReceiverBelief with(LargeScaleGains newGains, float[] newActivity) {
    return new ReceiverBelief(
        operators,
        dimensions,
        realDimensions,
        newGains,
        newActivity,
        propagation,
        conditions,
        alarmShare,
        traffic,
        seed);
  }

  public ReceiverBelief with(Propagation other) {
    return new ReceiverBelief(
        operators,
        dimensions,
        realDimensions,
        gains,
        relativeActivity,
        other,
        conditions,
        alarmShare,
        traffic,
        seed);
  }

  public ReceiverBelief with(BelievedTraffic other) {
    return new ReceiverBelief(
        operators,
        dimensions,
        realDimensions,
        gains,
        relativeActivity,
        propagation,
        conditions,
        alarmShare,
        other,
        seed);
  }

  public ReceiverBelief withAlarmShare(double share) {
    return new ReceiverBelief(
        operators,
        dimensions,
        realDimensions,
        gains,
        relativeActivity,
        propagation,
        conditions,
        share,
        traffic,
        seed);
  }

  /**
   * The ideal cell that stands for this one within a detector. Each device has a column for each of
   * its channel's first {@code rank} modes, and all else counts as noise.
   */
  public ReceiverBelief withModes(int rank) {
    EffectiveNoise noise = noise();
    int rows = dimensions.pilotLength();
    int kept = Math.min(rank, noise.modes().count());
    return new ReceiverBelief(
        propagation.varies() ? operators.shaped(noise.modes().overPilot(rows, kept)) : operators,
        dimensions.withRank(kept),
        realDimensions,
        gains,
        relativeActivity,
        Propagation.of(new GaussianFading(dimensions.complex()), rows),
        conditions.withNoise(noise.withModes(kept)),
        alarmShare,
        traffic,
        seed);
  }

  /** For observations whose antennas were rotated into so many columns. */
  public ReceiverBelief compressedTo(int columns) {
    Dimensions fewer =
        new Dimensions(layout(), dimensions.pilotLength(), columns, 1, dimensions.complex());
    return new ReceiverBelief(
        operators,
        fewer,
        realDimensions,
        gains,
        relativeActivity,
        propagation,
        conditions,
        alarmShare,
        traffic,
        seed);
  }

  @Override
  public Dictionary pilots() {
    return operators.matrix();
  }

  @Override
  public long fadingSeed() {
    return Rng.split(seed, "believed fading");
  }

  public ColumnLayout layout() {
    return dimensions.layout();
  }

  public CellOutline outline() {
    return CellOutline.of(dimensions, operators.kind(), conditions, propagation, () -> gains);
  }

  public EffectiveNoise noise() {
    return EffectiveNoise.of(dimensions, conditions, propagation, gains);
  }

  /** A synthetic slot, from the random stream that {@code purpose} and {@code indices} name. */
  public Transmission draw(Conditions ofSlot, String purpose, long... indices) {
    return SlotGenerator.draw(this, ofSlot, Rng.split(seed, purpose, indices));
  }

  public double relativeActivity(int device) {
    return relativeActivity.length == 0 ? 1 : relativeActivity[device];
  }

  /** The gain of the device that owns this column. */
  public float gain(int column) {
    return gains.overall()[layout().deviceOf(column)];
  }

  /** The variance of an entry of a sender's row of X, averaged over all antennas. */
  public double power(int column) {
    return conditions.signalPower() * gain(column);
  }

  /** The same at one access point. */
  public double power(int column, int point) {
    return conditions.signalPower() * gains.at(point)[layout().deviceOf(column)];
  }

  /** A sender's SNR after correlating with a pilot of this energy, in noise of this variance. */
  public double snr(int column, double pilotEnergy, double variance) {
    return power(column) / dimensions.parts() * pilotEnergy / variance;
  }

  /**
   * The prior log-odds that a column is in use. They follow from the believed activity, or from the
   * {@code senders} found so far if those are more; at least one sender is assumed.
   */
  public double logOdds(double senders) {
    return logOddsOf(activity(senders));
  }

  /** What its device's own activity adds to a column's {@link #logOdds}. */
  public double ownLogOdds(int column) {
    if (relativeActivity.length == 0) {
      return 0;
    }
    double own = relativeActivity(layout().deviceOf(column)) * activity(0);
    return logOddsOf(Math.min(own, MOST_ACTIVITY)) - logOdds(0);
  }

  /** Enough slots to calibrate detection well: fewer in a large cell, as each gives more scores. */
  public int usualSlots() {
    long perSlot = (long) dimensions.devices() * Math.max(1, dimensions.planes() / 128);
    // With few senders among many devices, false alarms come from the rare crowded slots.
    double fewest =
        conditions.activity() > RARE_ACTIVITY
            ? 24
            : Math.max(24, Math.min(400, 1e10 / dimensions.sweepCost(false)));
    return (int)
        Math.max(fewest, (double) Math.min(Math.max(400, 20_000 / perSlot), 300_000 / perSlot));
  }

  /** Conditions with both senders and silent devices, which calibration needs at any activity. */
  public Conditions conditionsWithBoth() {
    double silent = Math.max(LEAST_SILENT_SHARE, 0.5 / dimensions.devices());
    return conditions.withActivity(Math.min(conditionsWithSenders().activity(), 1 - silent));
  }

  /** Conditions with at least one sender on average, as empty slots teach a model nothing. */
  public Conditions conditionsWithSenders() {
    return conditions.withActivity(Math.max(conditions.activity(), 1.0 / dimensions.devices()));
  }

  private double activity(double senders) {
    double seen = Math.max(senders, 1) / dimensions.devices();
    return Math.min(Math.max(conditions.activity(), seen), MOST_ACTIVITY);
  }

  private double logOddsOf(double activity) {
    return Math.log(activity / layout().delays() / (1 - activity));
  }
}
