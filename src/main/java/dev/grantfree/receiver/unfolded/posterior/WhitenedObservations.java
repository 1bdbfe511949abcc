package dev.grantfree.receiver.unfolded.posterior;

import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.CovarianceFactor;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.receiver.AccessPoint;
import dev.grantfree.receiver.NumericLimits;
import dev.grantfree.receiver.estimation.ActivityPosterior;
import dev.grantfree.receiver.estimation.Residuals;
import java.util.Arrays;

/**
 * Decouples the columns by whitening with the covariance that the present probabilities imply. That
 * needs few layers, and works with more senders than symbols.
 *
 * <p>With γ = probability × power, Σ = Σₖ γₖaₖaₖᴴ + φI, where the floor φ is the noise plus the γ
 * of unlikely columns. With q = aᴴΣ⁻¹a, a column's observation is aᴴΣ⁻¹Y/q. Its precision, without
 * the column's own term in Σ, is q/(1 − γq). Both are exact for the shortlist. For other columns,
 * φ·aᴴΣ⁻¹Y is the correlation with the residual of x = γaᴴΣ⁻¹Y, and q is replaced by its mean,
 * ‖a‖²·tr(Σ⁻¹)/m.
 *
 * <p>Where gains span many decades, as with several access points, an unlikely device may still be
 * the strongest. There Σ includes every column whose γ matters, and an exact layer is exact for
 * all.
 */
final class WhitenedObservations extends DecoupledObservations {
  // The least 1 − γq that floats can resolve.
  private static final float LEAST_LEFT = 1e-6f;
  // A floor on m − Σγq, the dimensions that senders leave free, in the mean q.
  private static final double FEWEST_FREE = 0.01;
  // A γ matters once it reaches this share of the noise, after the pilot's processing gain.
  private static final double FAINT = 0.5;

  private final boolean wideGains;
  private final double noise;
  private final double entries;
  private final CovarianceFactor factor;
  private final Residuals residuals;

  // The columns that are observed exactly, each with its γ in Σ and its q.
  private final int[] exact;
  private final float[] gammas;
  private final float[] qs;

  /** Each column's share of its device's power, which is less than 1 for the modes of a channel. */
  private final float[] shares;

  private int exactCount;
  private double termPower;
  private float[] exactRows = new float[0];
  private boolean loaded;

  WhitenedObservations(
      AccessPoint accessPoint, boolean wideGains, CovarianceFactor factor, Multiplier multiplier) {
    super(accessPoint, multiplier);
    this.wideGains = wideGains;
    this.noise = belief.conditions().noiseVariance();
    this.entries = (double) observed.rows() * belief.realDimensions() / observed.parts();
    this.factor = factor;
    this.residuals = new Residuals(belief, multiplier);

    this.exact = new int[seen.length];
    this.gammas = new float[seen.length];
    this.qs = new float[seen.length];
    this.shares = new float[seen.length];
    for (int j = 0; j < shares.length; j++) {
      shares[j] =
          belief.layout().rank() == 1 ? 1 : belief.operators().pilotEnergies()[j] / observed.rows();
    }
  }

  @Override
  void start(Matrix observation) {
    super.start(observation);
    loaded = false;
  }

  @Override
  void observe(ActivityPosterior posterior, boolean[] listed, boolean sweep) {
    double received = observedEnergy / entries;
    double unlikely = choose(posterior.probabilities(), listed, sweep);
    double floor =
        exactCount == 0
            ? Math.max(noise, received)
            : Math.max(
                noise + unlikely,
                NumericLimits.LEAST_EIGENVALUE * observed.rows() * Math.max(received, termPower));
    boolean approximates = sweep && exactCount < seen.length;
    height = CovarianceFactor.pad(exactCount);
    if (approximates && exactRows.length < height * planes) {
      exactRows = new float[2 * height * planes];
    }
    // If Y is stronger than Σ explains, as with more noise than believed, all precisions are
    // lowered by that factor.
    float excess =
        exactCount == 0
            ? 1
            : (float) Math.max(1, whiten((float) floor, approximates ? exactRows : rows) / entries);
    count = exactCount;
    if (approximates) {
      approximateOthers(floor * excess);
    }
    for (int k = 0; k < exactCount; k++) {
      int at = approximates ? exact[k] : k;
      seen[at] = exact[k];
      divisors[at] = qs[k];
      precisions[at] = qs[k] / Math.max(1 - gammas[k] * qs[k], LEAST_LEFT) / excess;
    }
  }

  /**
   * Builds Σ, picks the columns to observe exactly, and returns the sum of the γ left to the floor.
   */
  private double choose(float[] probabilities, boolean[] listed, boolean sweep) {
    int[] columns = accessPoint.columns();
    float faint = (float) (FAINT * noise / observed.rows());
    double unlikely = 0;
    exactCount = 0;
    factor.clearTerms();
    termPower = 0;
    for (int j = 0; j < columns.length; j++) {
      float probability = probabilities[columns[j]];
      float gamma = probability * powers[j];
      float received = gamma * shares[j];
      boolean isTerm =
          wideGains
              ? received > faint
              : listed[columns[j]] && probability > ActivityPosterior.NEGLIGIBLE;
      if (isTerm) {
        factor.addTerm(belief.pilots(), j, (float) Math.sqrt(gamma));
        termPower += received;
      } else {
        unlikely += received;
      }
      if (listed[columns[j]] || (wideGains && sweep)) {
        gammas[exactCount] = isTerm ? gamma : 0;
        exact[exactCount++] = j;
      }
    }
    return unlikely;
  }

  /** Finds q and aᴴΣ⁻¹Y of the exact columns, and returns tr(YᴴΣ⁻¹Y). */
  private double whiten(float floor, float[] out) {
    return factor.correlate(belief.pilots(), exact, exactCount, observed, floor, qs, out);
  }

  /** Extends the rows to all columns, and keeps the exact ones. */
  private void approximateOthers(double floor) {
    // Σγq is m − φ·tr(Σ⁻¹).
    double taken = 0;
    signal.resize(0);
    for (int k = 0; k < exactCount; k++) {
      if (gammas[k] > 0) {
        taken += gammas[k] * qs[k];
        signal.append(exact[k], gammas[k], exactRows, k, height);
      }
    }
    if (!loaded) {
      residuals.load(observed);
      loaded = true;
    }
    residuals.correlate(signal, rows);
    count = seen.length;
    for (int p = 0; p < planes; p++) {
      for (int k = 0; k < exactCount; k++) {
        rows[p * count + exact[k]] = exactRows[p * height + k];
      }
    }
    height = count;
    Arrays.setAll(seen, j -> j);
    double free = Math.max(observed.rows() - taken, FEWEST_FREE) / observed.rows();
    Floats.scale((float) free, belief.operators().pilotEnergies(), 0, divisors, 0, count);
    Floats.scale((float) (1 / floor), divisors, 0, precisions, 0, count);
  }
}
