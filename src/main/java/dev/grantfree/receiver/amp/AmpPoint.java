package dev.grantfree.receiver.amp;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.AccessPoint;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.estimation.ActivityPosterior;
import dev.grantfree.receiver.estimation.BernoulliGaussian;
import dev.grantfree.receiver.estimation.DecoupledEstimate;
import dev.grantfree.receiver.estimation.Residuals;
import dev.grantfree.receiver.estimation.Shortlist;
import java.util.Arrays;
import org.apache.commons.lang3.math.NumberUtils;

/** One access point's side of {@link Amp}: its own z, v and x, and its own noise level. */
final class AmpPoint {
  // Shares of a whole step.
  static final float DAMPING = 0.7f;
  static final float LEAST_SHARE = 0.2f;

  // The energy of z has grown if it exceeds this multiple of that in the iteration before.
  private static final double GROWN = 1.05;
  // Keeps the SNR of a silent slot within what floats hold.
  private static final double HIGHEST_SNR = 1e30;

  final AccessPoint accessPoint;
  final SparseRows signal;
  final float[] scores;
  final float[] snrs;

  /** β, which is also the share of the degrees of freedom that the estimate takes. */
  double onsager;

  private final Matrix observed;
  private final Residuals residuals;
  private final DecoupledEstimate decoupled;
  private final float[] snrsAtUnitNoise;
  private final double leastVariance;
  private final IndependentAntennas independent;
  private final float[] residual;
  private final float[] corrected;
  private final float[] correlation;
  private final float[] correctedCorrelation;
  private double energy;
  private double energyBefore;

  private float share;
  private double evidenceWeight;

  AmpPoint(AccessPoint accessPoint, Multiplier multiplier) {
    ReceiverBelief belief = accessPoint.belief();
    Dimensions dimensions = belief.dimensions();

    this.accessPoint = accessPoint;
    this.signal = new SparseRows(dimensions.planes(), 0);
    this.scores = new float[dimensions.columns()];
    this.snrs = new float[scores.length];
    this.observed = accessPoint.newObservation();
    this.residuals = new Residuals(belief, multiplier);
    this.decoupled = new DecoupledEstimate(belief);
    this.independent = new IndependentAntennas(belief, multiplier);
    this.snrsAtUnitNoise = new float[scores.length];
    for (int j = 0; j < scores.length; j++) {
      snrsAtUnitNoise[j] = (float) belief.snr(j, belief.operators().pilotEnergies()[j], 1);
    }
    this.leastVariance = Math.max(NumberUtils.max(snrsAtUnitNoise), 1) / HIGHEST_SNR;
    this.residual = new float[observed.data().length];
    this.corrected = new float[residual.length];
    this.correlation = new float[dimensions.planes() * dimensions.columns()];
    this.correctedCorrelation = new float[correlation.length];
  }

  void start(Matrix observation, float firstShare) {
    accessPoint.copyOwnAntennas(observation, observed);
    residuals.load(observed, corrected, correctedCorrelation);
    signal.resize(0);
    decoupled.update(signal, correctedCorrelation, 1, 1);
    independent.start(corrected);
    energy = residuals.observedEnergy();
    energyBefore = Double.POSITIVE_INFINITY;
    share = firstShare;
  }

  /**
   * Scores its columns from v, and adds them to the posterior. The believed power is scaled by
   * {@code powerFactor}.
   */
  void report(ActivityPosterior posterior, double powerFactor) {
    decoupled.score(variance(), scores);
    Floats.scale(
        (float) (powerFactor / Math.max(variance(), leastVariance)),
        snrsAtUnitNoise,
        0,
        snrs,
        0,
        snrs.length);
    evidenceWeight = independent.share(corrected);
    posterior.add(
        accessPoint.columns(),
        scores.length,
        scores,
        snrs,
        (float) (evidenceWeight * accessPoint.belief().realDimensions()));
  }

  /** Sets x from v for the columns that are {@code likely}, and returns ‖y − Ax‖². */
  double denoise(
      ActivityPosterior posterior, Shortlist likely, float cutOff, double onsagerWeight) {
    int[] columns = accessPoint.columns();
    double slopes = 0;
    signal.resize(0);
    for (int k = 0; k < likely.size(); k++) {
      int column = likely.columns()[k];
      int own =
          columns.length == posterior.probabilities().length
              ? column
              : Arrays.binarySearch(columns, column);
      if (own >= 0) {
        double wiener = BernoulliGaussian.weight(snrs[own]);
        double scale = wiener / (1 - cutOff);
        double factor = scale * (posterior.probabilities()[column] - cutOff);
        slopes += factor + scale * evidenceWeight * posterior.slope(column) * wiener * scores[own];
        signal.append(own, (float) factor, decoupled.rows(), own, scores.length);
      }
    }
    onsager = onsagerWeight * slopes / observed.rows();
    return residuals.residual(signal, residual);
  }

  /** Of one real number of z. */
  double variance() {
    return residuals.variance(energy);
  }

  boolean diverged() {
    return !Double.isFinite(energy);
  }

  /** Whether the energy of z is at most this multiple of the observation's. */
  boolean residualIsWithin(double multiple) {
    return energy <= multiple * residuals.observedEnergy();
  }

  /** The variance of an entry of W, from the part of z that the estimate has not fitted. */
  double noiseVariance() {
    return energy / observed.rows() / observed.columns() * (1 - onsager);
  }

  /** Shortens the steps if z has grown. */
  void damp() {
    if (energy > GROWN * energyBefore) {
      share = Math.max(DAMPING * share, LEAST_SHARE);
    }
  }

  boolean settled(double tolerance) {
    return Math.abs(energyBefore - energy) <= tolerance * energy;
  }

  /** Moves z, Aᴴz and v towards their next values, by the damped share of a step. */
  void advance() {
    residuals.correlate(signal, residual, correlation);
    Floats.addScaled((float) onsager, correctedCorrelation, 0, correlation, 0, correlation.length);
    decoupled.update(signal, correlation, 1, share);
    Residuals.blend(share, correlation, 1 - share, correctedCorrelation);
    Residuals.blend(share, residual, 1 - share + share * onsager, corrected);
    energyBefore = energy;
    energy = Residuals.energy(corrected);
  }
}
