package dev.grantfree.receiver.unfolded.posterior;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.CovarianceFactor;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.receiver.AccessPoint;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.estimation.ActivityPosterior;
import dev.grantfree.receiver.estimation.BernoulliGaussian;
import dev.grantfree.receiver.estimation.Residuals;
import dev.grantfree.receiver.estimation.Shortlist;
import dev.grantfree.receiver.estimation.SupportFit;
import org.jspecify.annotations.Nullable;

/**
 * One access point's observation of each column by itself, with all other columns treated as noise.
 * A column's decoupled observation is its row of X plus Gaussian noise.
 */
abstract sealed class DecoupledObservations permits OnsagerObservations, WhitenedObservations {
  // A multiple of the noise's energy.
  private static final double EXCESS_RESIDUAL = 1.5;

  final AccessPoint accessPoint;
  final ReceiverBelief belief;
  final Multiplier multiplier;
  final int planes;
  final Matrix observed;
  final float[] powers;
  final SparseRows signal;
  final float[] residual;

  /**
   * The observed columns, by their numbers at this access point, rising. The arrays below follow
   * this order.
   */
  final int[] seen;

  int count;

  /** The energy of each column's row, which is its decoupled observation times its divisor. */
  final float[] energies;

  final float[] divisors;

  /** The inverse of the noise variance in an entry of each decoupled observation. */
  final float[] precisions;

  double observedEnergy;

  private final int[] columns;
  private final float[] scores;
  private final float[] snrs;
  private @Nullable SupportFit fit;

  DecoupledObservations(AccessPoint accessPoint, Multiplier multiplier) {
    int own = accessPoint.columns().length;
    this.accessPoint = accessPoint;
    this.belief = accessPoint.belief();
    this.multiplier = multiplier;
    this.planes = belief.dimensions().planes();
    this.observed = accessPoint.newObservation();
    this.powers = new float[own];
    for (int j = 0; j < own; j++) {
      powers[j] = (float) belief.power(j);
    }
    this.signal = new SparseRows(planes, 0);
    this.residual = new float[observed.data().length];
    this.seen = new int[own];
    this.columns = new int[own];
    this.energies = new float[CovarianceFactor.pad(own)];
    this.divisors = new float[own];
    this.precisions = new float[own];
    this.scores = new float[CovarianceFactor.pad(own)];
    this.snrs = new float[own];
  }

  void start(Matrix observation) {
    accessPoint.copyOwnAntennas(observation, observed);
    observedEnergy = Residuals.energy(observed.data());
    signal.resize(0);
  }

  /**
   * Sets the energies, divisors and precisions: of all columns on a sweep, else of those listed.
   */
  abstract void observe(ActivityPosterior posterior, Shortlist listed, boolean sweep);

  /** A sweep right after a layer on the shortlist whose step changed little. */
  void sweepSettled(ActivityPosterior posterior, Shortlist listed) {
    observe(posterior, listed, true);
  }

  /** Adds the k-th observed row, times {@code factor}, to the signal. */
  abstract void appendRow(int k, float factor);

  /**
   * Whether the interference has stopped falling. Among strong senders it goes on falling, and the
   * estimate improving, after the probabilities have settled.
   */
  abstract boolean isSteady(ActivityPosterior posterior);

  /** Prepares the next layer, after the posterior has taken its step. */
  void stepped(ActivityPosterior posterior, Shortlist listed) {}

  /** Adds the evidence of the last {@link #observe} to the posterior. */
  final void report(ActivityPosterior posterior) {
    float perEntry = (float) observed.parts() / belief.realDimensions();
    for (int k = 0; k < count; k++) {
      // An observation of zeros, or a pilot of zeros, gives no evidence.
      boolean heard = energies[k] > 0 && divisors[k] > 0;
      float inverse = 1 / divisors[k];
      scores[k] = heard ? energies[k] * inverse * (precisions[k] * inverse) * perEntry : 0;
      snrs[k] = heard ? powers[seen[k]] * precisions[k] : 0;
      columns[k] = accessPoint.columns()[seen[k]];
    }
    posterior.add(columns, count, scores, snrs, belief.realDimensions());
  }

  /**
   * Estimates each listed row as its observation times its probability and its Wiener weight.
   * Returns the sum of that denoiser's mean derivatives.
   */
  final double shrink(ActivityPosterior posterior, Shortlist listed) {
    double slopes = 0;
    signal.resize(0);
    for (int k = 0; k < count; k++) {
      float probability = posterior.probabilities()[columns[k]];
      if (probability > ActivityPosterior.NEGLIGIBLE
          && listed.contains(columns[k])
          && snrs[k] > 0) {
        double wiener = BernoulliGaussian.weight(snrs[k]);
        slopes += wiener * (probability + posterior.slope(columns[k]) * wiener * scores[k]);
        appendRow(k, (float) (probability * wiener / divisors[k]));
      }
    }
    return slopes;
  }

  /**
   * Among very strong senders, damping and rounding leave far more than the noise; there this fits
   * the columns found anew. Returns the energy of y − Ax.
   */
  final double refitIfStrong(ActivityPosterior posterior, Shortlist listed) {
    double left = residual();
    double noise =
        belief.conditions().noiseVariance()
            * observed.rows()
            * belief.realDimensions()
            / observed.parts();
    if (!(left > EXCESS_RESIDUAL * noise)) {
      return left;
    }
    int found = 0;
    for (int k = 0; k < signal.size(); k++) {
      if (posterior.probabilities()[accessPoint.columns()[signal.columns()[k]]] > 0.5) {
        signal.moveRow(k, found++);
      }
    }
    signal.resize(found);
    if (found <= observed.rows() / 2) {
      if (fit == null) {
        fit = new SupportFit(belief, multiplier);
      }
      fit.fit(observed, signal);
      double fitted = residual();
      if (fitted < left / EXCESS_RESIDUAL) {
        return fitted;
      }
    }
    shrink(posterior, listed);
    return left;
  }

  /** Sets {@link #residual} to y − Ax, and returns its energy. */
  final double residual() {
    return multiplier.residual(observed.data(), belief.operators().forward(), signal, residual);
  }
}
