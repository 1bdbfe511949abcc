package dev.grantfree.receiver.estimation;

import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Floats;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.ReceiverBelief;
import java.util.Arrays;

/**
 * Each device's row of X, decoupled from the other devices: vⱼ = xⱼ + gⱼ/‖aⱼ‖² is its true row plus
 * Gaussian noise of variance ν/‖aⱼ‖², where g = Aᴴz and ν is the variance of z.
 *
 * <p>That holds for AMP's corrected residual z. It also holds for z = r/(1 − k/m), where r is what
 * a LASSO or least-squares fit of k devices leaves. A device's score is the energy of vⱼ divided by
 * that of the noise, so a silent device's score is χ² with a mean of 1 at any load and gain.
 */
public final class DecoupledEstimate {
  // Keeps scores finite when a fit uses up all the equations.
  private static final double LEAST_UNFITTED_SHARE = 0.02;

  private final int devices;
  private final int planes;
  private final int realDimensions;
  private final int pilotLength;
  private final float[] pilotEnergies;
  private final float[] inverseEnergies;
  private final float[] rows;
  private final OwnActivities activities;

  public DecoupledEstimate(ReceiverBelief belief) {
    this.devices = belief.dimensions().columns();
    this.planes = belief.dimensions().planes();
    this.realDimensions = belief.realDimensions();
    this.pilotLength = belief.dimensions().pilotLength();
    this.pilotEnergies = belief.operators().pilotEnergies();
    this.inverseEnergies = new float[planes * devices];
    float[] ofOnePlane = belief.operators().inversePilotEnergies();
    for (int p = 0; p < planes; p++) {
      System.arraycopy(ofOnePlane, 0, inverseEnergies, p * devices, devices);
    }
    this.rows = new float[planes * devices];
    this.activities = new OwnActivities(belief);
  }

  /** The planes of v. */
  public float[] rows() {
    return rows;
  }

  /**
   * Sets v to {@code share} of the new one plus the rest of the old, for g = factor · correlation.
   */
  public void update(SparseRows signal, float[] correlation, float factor, float share) {
    float weight = share * factor;
    float kept = 1 - share;
    if (kept == 0) {
      Arrays.fill(rows, 0);
    }
    for (int i = 0; i < rows.length; i++) {
      rows[i] = kept * rows[i] + weight * correlation[i] * inverseEnergies[i];
    }
    signal.addTo(share, rows, 0, devices);
  }

  public void score(double variance, float[] scores) {
    Floats.rowEnergies(rows, 0, planes, devices, scores);
    float scale = (float) (1 / (variance * realDimensions));
    for (int j = 0; j < devices; j++) {
      scores[j] = scores[j] * pilotEnergies[j] * scale;
    }
  }

  /** Scores the devices after a fit, whose residual has this correlation and variance. */
  public void scoreFit(SparseRows fit, float[] correlation, double variance, Decision decision) {
    float[] scores = decision.scores();
    activities.follow(decision.prior());
    double unfitted = Math.max(1 - (double) fit.size() / pilotLength, LEAST_UNFITTED_SHARE);
    update(fit, correlation, (float) (1 / unfitted), 1);
    score(variance / (unfitted * unfitted), scores);
    activities.shift(scores, variance / (unfitted * unfitted));
  }
}
