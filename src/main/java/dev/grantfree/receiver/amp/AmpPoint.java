package dev.grantfree.receiver.amp;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Knowledge;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.estimation.Chances;
import dev.grantfree.receiver.estimation.Decoupled;
import dev.grantfree.receiver.estimation.Posterior;
import dev.grantfree.receiver.estimation.Residuals;
import dev.grantfree.receiver.estimation.Shortlist;
import dev.grantfree.receiver.kernel.AccessPoint;
import dev.grantfree.receiver.kernel.Kernel;
import java.util.Arrays;
import org.apache.commons.lang3.math.NumberUtils;

/** One access point's side of {@link Amp}: its own z, v and x, and its own noise level. */
final class AmpPoint {
  // Energies of z over the one before.
  private static final double GROWN = 1.05;
  private static final double SETTLED = 1e-4;
  // Keeps the SNR of a silent slot within what floats hold.
  private static final double HIGHEST_SNR = 1e30;

  final AccessPoint point;
  final SparseRows signal;
  final float[] scores;
  final float[] snrs;
  private final Matrix observed;
  private final Residuals residuals;
  private final Decoupled decoupled;
  private final float[] snrsAtUnitNoise;
  private final double leastVariance;
  private final float[] residual;
  private final float[] corrected;
  private final float[] correlation;
  private final float[] correctedCorrelation;
  private double energy;
  private double energyBefore;
  private double onsager;
  private float share;

  AmpPoint(AccessPoint point, Conditions believed, Multiplier multiplier) {
    Kernel kernel = point.kernel();
    Uplink uplink = kernel.uplink();
    Knowledge knowledge = point.knowledge(believed);
    this.point = point;
    this.signal = new SparseRows(uplink.planes(), 0);
    this.scores = new float[uplink.columns()];
    this.snrs = new float[scores.length];
    this.observed = point.newObservation();
    this.residuals = new Residuals(kernel, multiplier);
    this.decoupled = new Decoupled(kernel);
    this.snrsAtUnitNoise = new float[scores.length];
    for (int j = 0; j < scores.length; j++) {
      snrsAtUnitNoise[j] = (float) knowledge.snr(j, kernel.pilotEnergies()[j], 1);
    }
    this.leastVariance = Math.max(NumberUtils.max(snrsAtUnitNoise), 1) / HIGHEST_SNR;
    this.residual = new float[observed.data().length];
    this.corrected = new float[residual.length];
    this.correlation = new float[uplink.planes() * uplink.columns()];
    this.correctedCorrelation = new float[correlation.length];
  }

  void start(Matrix observation, float firstShare) {
    point.hear(observation, observed);
    residuals.load(observed, corrected, correctedCorrelation);
    signal.resize(0);
    decoupled.update(signal, correctedCorrelation, 1, 1);
    energy = residuals.observedEnergy();
    energyBefore = Double.POSITIVE_INFINITY;
    share = firstShare;
  }

  /** Scores its columns by v, and hands that on. */
  void report(Chances chances) {
    double variance = residuals.variance(energy);
    decoupled.score(variance, scores);
    Floats.scale(
        (float) (1 / Math.max(variance, leastVariance)), snrsAtUnitNoise, 0, snrs, 0, snrs.length);
    chances.add(point.columns(), scores.length, scores, snrs, point.kernel().freedom());
  }

  /** Sets x from v for the columns that are {@code likely}, and returns ‖y − Ax‖². */
  double denoise(Chances chances, Shortlist likely, double onsagerWeight) {
    int[] columns = point.columns();
    double slopes = 0;
    signal.resize(0);
    for (int k = 0; k < likely.size(); k++) {
      int column = likely.devices()[k];
      int own =
          columns.length == chances.chances().length
              ? column
              : Arrays.binarySearch(columns, column);
      if (own >= 0) {
        double wiener = Posterior.weight(snrs[own]);
        double scale = wiener / (1 - Chances.NEGLIGIBLE);
        double factor = scale * (chances.chances()[column] - Chances.NEGLIGIBLE);
        slopes += factor + scale * chances.slope(column) * wiener * scores[own];
        signal.append(own, (float) factor, decoupled.rows(), own, scores.length);
      }
    }
    onsager = onsagerWeight * slopes / observed.rows();
    return residuals.residual(signal, residual);
  }

  boolean diverged() {
    return !Double.isFinite(energy);
  }

  boolean settled() {
    return Math.abs(energyBefore - energy) <= SETTLED * energy;
  }

  /** Takes z, Aᴴz and v a share of the way to their next values. */
  void advance() {
    if (energy > GROWN * energyBefore) {
      share = Math.max(Amp.DAMPING * share, Amp.LEAST_SHARE);
    }
    residuals.correlate(signal, residual, correlation);
    Floats.addScaled((float) onsager, correctedCorrelation, 0, correlation, 0, correlation.length);
    decoupled.update(signal, correlation, 1, share);
    Residuals.blend(share, correlation, 1 - share, correctedCorrelation);
    Residuals.blend(share, residual, 1 - share + share * onsager, corrected);
    energyBefore = energy;
    energy = Residuals.energy(corrected);
  }
}
