package dev.grantfree.receiver.unfolded.posterior;

import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.CovarianceFactor;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.receiver.AccessPoint;
import dev.grantfree.receiver.NumericLimits;
import dev.grantfree.receiver.estimation.ActivityPosterior;
import dev.grantfree.receiver.estimation.Shortlist;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Decouples the columns by whitening with the covariance that the present probabilities imply. That
 * needs few layers, and works with more senders than symbols.
 *
 * <p>With γ = probability × power, Σ = Σₖ γₖaₖaₖᴴ + φI, where the floor φ is the noise plus the γ
 * of unlikely columns. With q = aᴴΣ⁻¹a, a column's observation is aᴴΣ⁻¹Y/q. Its precision, without
 * the column's own term in Σ, is q/(1 − γq). Both are exact for the shortlist. For other columns,
 * φ·aᴴΣ⁻¹Y is the correlation with the residual of x = γaᴴΣ⁻¹Y, and q is replaced by its mean,
 * ‖a‖²·tr(Σ⁻¹)/m. A model that stops early may end with a sweep, so there the loudest of them get
 * their exact q too.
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

  // From so many columns for each symbol, a triangular root of the residual saves work.
  private static final int COLUMNS_FOR_ROOT = 8;

  private static final int COLUMNS_A_LOUDEST = 64;

  // The noise and the unlikely columns are steady if the next layer will keep this share of them.
  private static final double STEADY = 0.75;

  private final boolean wideGains;
  private final double noise;
  private final double entries;
  private final CovarianceFactor factor;
  private final Matrix sweptResidual;
  private final @Nullable Matrix root;
  private final float[] row;

  // The unlisted columns with the most energy for their pilot's, which get their exact q.
  private final Shortlist loudest = new Shortlist();
  private final int mostLoudest;
  private final float[] loudestQs;
  private final float[] loudness;
  private final float[] inverseEnergies;

  /** Each column's received power if it is in use; a channel's modes share their device's. */
  private final float[] received;

  /** The probabilities that Σ was built from, with zero for the likely columns. */
  private final float[] unlikely;

  // The columns that are observed exactly, each with its γ in Σ, its q, and its row of aᴴΣ⁻¹Y.
  private final int[] exact;
  private final float[] gammas;
  private final float[] qs;
  private final float[] exactEnergies;
  private float[] rows = new float[0];
  private int height;
  private int exactCount;

  private double termPower;
  private double floor;

  /**
   * If Y is stronger than Σ explains, as with more noise than believed, precisions are so much
   * lower.
   */
  private float excess;

  WhitenedObservations(
      AccessPoint accessPoint,
      boolean wideGains,
      boolean weighsLoudest,
      CovarianceFactor factor,
      Multiplier multiplier) {
    super(accessPoint, multiplier);
    int symbols = observed.rows();
    this.wideGains = wideGains;
    this.noise = belief.conditions().noiseVariance();
    this.entries = (double) symbols * belief.realDimensions() / observed.parts();
    this.factor = factor;
    this.sweptResidual = accessPoint.newObservation();
    this.root =
        observed.columns() >= symbols && seen.length >= COLUMNS_FOR_ROOT * symbols
            ? Matrix.zeros(symbols, symbols, observed.complex())
            : null;
    this.row = new float[planes];
    this.mostLoudest =
        weighsLoudest
            ? CovarianceFactor.pad((seen.length + COLUMNS_A_LOUDEST - 1) / COLUMNS_A_LOUDEST)
            : 0;
    this.loudestQs = new float[mostLoudest];
    this.loudness = new float[seen.length];
    this.inverseEnergies = belief.operators().inversePilotEnergies();
    this.exact = new int[seen.length];
    this.gammas = new float[seen.length];
    this.qs = new float[seen.length];
    this.exactEnergies = new float[energies.length];
    this.unlikely = new float[seen.length];
    this.received = powers.clone();
    for (int j = 0; belief.layout().rank() > 1 && j < received.length; j++) {
      received[j] *= belief.operators().pilotEnergies()[j] / symbols;
    }
  }

  @Override
  void observe(ActivityPosterior posterior, Shortlist listed, boolean sweep) {
    double outsideTerms = choose(posterior.probabilities(), listed, sweep);
    floor = Math.max(noise, observedEnergy / entries);
    excess = 1;
    height = CovarianceFactor.pad(exactCount);
    if (exactCount > 0) {
      floor = floorWith(outsideTerms);
      if (rows.length < height * planes) {
        rows = new float[2 * height * planes];
      }
      double explained =
          factor.correlate(belief.pilots(), exact, exactCount, observed, (float) floor, qs, rows);
      excess = (float) Math.max(1, explained / entries);
      Floats.rowEnergies(rows, 0, planes, height, exactEnergies);
    }
    write(sweep);
  }

  /** Σ has hardly changed, so the last factor serves again. */
  @Override
  void sweepSettled(ActivityPosterior posterior, Shortlist listed) {
    if (wideGains) {
      observe(posterior, listed, true);
    } else {
      write(true);
    }
  }

  @Override
  void appendRow(int k, float weight) {
    int place = count == exactCount ? k : Arrays.binarySearch(exact, 0, exactCount, k);
    if (place >= 0) {
      signal.append(seen[k], weight, rows, place, height);
    } else {
      multiplier.adjointRow(
          belief.operators().forward(), k, sweptResidual.data(), 0, planes, row, 0);
      signal.append(k, weight, row, 0, 1);
    }
  }

  @Override
  boolean isSteady(ActivityPosterior posterior) {
    double now = floorWith(ofUnlikely());
    if (noise >= STEADY * now) {
      return true;
    }
    double next = 0;
    for (int j = 0; j < unlikely.length; j++) {
      next +=
          unlikely[j] > 0 ? posterior.probabilities()[accessPoint.columns()[j]] * received[j] : 0;
    }
    return floorWith(next) >= STEADY * now;
  }

  private double ofUnlikely() {
    return Floats.dot(unlikely, 0, received, 0, received.length);
  }

  private double floorWith(double power) {
    return Math.max(
        noise + power,
        NumericLimits.LEAST_EIGENVALUE
            * observed.rows()
            * Math.max(observedEnergy / entries, termPower));
  }

  /** Builds Σ, picks the columns to observe exactly, and returns the power left to the floor. */
  private double choose(float[] probabilities, Shortlist listed, boolean sweep) {
    exactCount = 0;
    termPower = 0;
    factor.clearTerms();
    if (!wideGains) {
      System.arraycopy(probabilities, 0, unlikely, 0, unlikely.length);
      for (int k = 0; k < listed.size(); k++) {
        int j = listed.columns()[k];
        gammas[exactCount] = unlikely[j] > ActivityPosterior.NEGLIGIBLE ? addTerm(j) : 0;
        exact[exactCount++] = j;
      }
      return ofUnlikely();
    }
    int[] columns = accessPoint.columns();
    float faint = (float) (FAINT * noise / observed.rows());
    double outsideTerms = 0;
    for (int j = 0; j < columns.length; j++) {
      unlikely[j] = probabilities[columns[j]];
      float power = unlikely[j] * received[j];
      outsideTerms += power > faint ? 0 : power;
      float gamma = power > faint ? addTerm(j) : 0;
      if (sweep || listed.contains(columns[j])) {
        gammas[exactCount] = gamma;
        exact[exactCount++] = j;
      }
    }
    return outsideTerms;
  }

  /** Gives a column a term of its own in Σ, and returns its γ. */
  private float addTerm(int j) {
    float probability = unlikely[j];
    factor.addTerm(belief.pilots(), j, (float) Math.sqrt(probability * powers[j]));
    termPower += probability * received[j];
    unlikely[j] = probability > ActivityPosterior.NEGLIGIBLE ? 0 : probability;
    return probability * powers[j];
  }

  private void write(boolean sweep) {
    boolean approximates = sweep && exactCount < seen.length;
    count = approximates ? seen.length : exactCount;
    if (approximates) {
      approximateAll();
    }
    for (int k = 0; k < exactCount; k++) {
      int at = approximates ? exact[k] : k;
      seen[at] = exact[k];
      energies[at] = exactEnergies[k];
      divisors[at] = qs[k];
      precisions[at] = qs[k] / Math.max(1 - gammas[k] * qs[k], LEAST_LEFT) / excess;
    }
  }

  private void approximateAll() {
    // Σγq is m − φ·tr(Σ⁻¹).
    double taken = 0;
    signal.resize(0);
    for (int k = 0; k < exactCount; k++) {
      if (gammas[k] > 0) {
        taken += gammas[k] * qs[k];
        signal.append(exact[k], gammas[k], rows, k, height);
      }
    }
    multiplier.residual(
        observed.data(), belief.operators().forward(), signal, sweptResidual.data());
    // The first sweep's residual is Y, which is triangular already if it was compressed.
    boolean rooted =
        root != null && signal.size() > 0 && factor.spare().rootOf(sweptResidual, 0, root);
    multiplier.rowEnergies(
        belief.operators().adjoint(), rooted && root != null ? root : sweptResidual, energies);
    for (int j = 0; j < count; j++) {
      seen[j] = j;
    }
    double free = Math.max(observed.rows() - taken, FEWEST_FREE) / observed.rows();
    Floats.scale((float) free, belief.operators().pilotEnergies(), 0, divisors, 0, count);
    Floats.scale((float) (1 / (floor * excess)), divisors, 0, precisions, 0, count);
    if (mostLoudest > 0 && exactCount > 0) {
      weighLoudest();
    }
  }

  /**
   * The rare misses and false alarms are among these columns, and the mean q would multiply them.
   */
  private void weighLoudest() {
    for (int j = 0; j < loudness.length; j++) {
      loudness[j] = energies[j] * inverseEnergies[j];
    }
    for (int k = 0; k < exactCount; k++) {
      loudness[exact[k]] = 0;
    }

    loudest.renew(loudness, mostLoudest, 0);
    factor.weigh(belief.pilots(), loudest.columns(), loudest.size(), loudestQs);
    for (int k = 0; k < loudest.size(); k++) {
      divisors[loudest.columns()[k]] = (float) floor * loudestQs[k];
      precisions[loudest.columns()[k]] = loudestQs[k] / excess;
    }
  }
}
