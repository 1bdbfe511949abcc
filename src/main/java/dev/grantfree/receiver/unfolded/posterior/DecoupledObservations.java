package dev.grantfree.receiver.unfolded.posterior;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.CovarianceFactor;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.receiver.AccessPoint;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.estimation.ActivityPosterior;
import dev.grantfree.receiver.estimation.BernoulliGaussian;
import dev.grantfree.receiver.estimation.Residuals;

/**
 * How one access point gets to see each of its columns alone, with all others taken for noise. A
 * column's view is its row of X plus Gaussian noise.
 */
abstract sealed class DecoupledObservations permits OnsagerObservations, WhitenedObservations {
  final AccessPoint accessPoint;
  final ReceiverBelief belief;
  final Multiplier multiplier;
  final int planes;
  final Matrix observed;
  final float[] powers;
  final SparseRows signal;

  /** The point's own numbers of the columns seen, rising. The arrays below follow this order. */
  final int[] seen;

  int count;

  /** Planes of {@link #height} rows, each its {@link #divisors divisor} times a view. */
  final float[] rows;

  int height;
  final float[] divisors;

  /** One over the variance of the noise in an entry of the view. */
  final float[] precisions;

  double observedEnergy;
  private final int[] columns;
  private final float[] scores;
  private final float[] snrs;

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
    this.seen = new int[own];
    this.columns = new int[own];
    this.rows = new float[planes * CovarianceFactor.pad(own)];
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

  /** Sets the rows, divisors and precisions: of all columns on a sweep, else of those listed. */
  abstract void observe(ActivityPosterior posterior, boolean[] listed, boolean sweep);

  /** Readies the next layer, after the chances have taken their step. */
  void stepped(ActivityPosterior posterior, boolean[] listed) {}

  /** Hands on what the last {@link #observe} showed. */
  final void report(ActivityPosterior posterior) {
    Floats.rowEnergies(rows, 0, planes, height, scores);
    float perEntry = (float) observed.parts() / belief.realDimensions();
    for (int k = 0; k < count; k++) {
      // Neither a silent slot nor a pilot of zeros says anything.
      boolean heard = scores[k] > 0 && divisors[k] > 0;
      float inverse = 1 / divisors[k];
      scores[k] = heard ? scores[k] * inverse * (precisions[k] * inverse) * perEntry : 0;
      snrs[k] = heard ? powers[seen[k]] * precisions[k] : 0;
      columns[k] = accessPoint.columns()[seen[k]];
    }
    posterior.add(columns, count, scores, snrs, belief.realDimensions());
  }

  /**
   * Makes the signal each listed view times its chance and its Wiener weight, and returns the sum
   * of the mean slopes of that.
   */
  final double shrink(ActivityPosterior posterior, boolean[] listed) {
    double slopes = 0;
    signal.resize(0);
    for (int k = 0; k < count; k++) {
      float probability = posterior.probabilities()[columns[k]];
      if (probability > ActivityPosterior.NEGLIGIBLE && listed[columns[k]] && snrs[k] > 0) {
        double wiener = BernoulliGaussian.weight(snrs[k]);
        slopes += wiener * (probability + posterior.slope(columns[k]) * wiener * scores[k]);
        signal.append(seen[k], (float) (probability * wiener / divisors[k]), rows, k, height);
      }
    }
    return slopes;
  }

  /** Writes y − Ax, and returns its energy. */
  final double residual(float[] out) {
    return multiplier.residual(observed.data(), belief.operators().forward(), signal, out);
  }
}
