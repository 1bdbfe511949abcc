package dev.grantfree.receiver.unfolded.posterior;

import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.CovarianceFactor;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.linalg.Operand;
import dev.grantfree.receiver.AccessPoint;
import dev.grantfree.receiver.NumericLimits;
import dev.grantfree.receiver.estimation.ActivityPosterior;
import dev.grantfree.receiver.estimation.Residuals;
import dev.grantfree.receiver.estimation.Shortlist;
import java.util.Arrays;

/**
 * Decouples the columns as AMP does. With the Onsager term in the residual z, x + aᴴz/‖a‖² is a
 * column's row plus noise as strong as z. That holds where there are many more symbols than
 * antennas.
 */
final class OnsagerObservations extends DecoupledObservations {

  // With fewer planes, a dot product for each listed column is as quick as gathering them.
  private static final int PLANES_FOR_GATHERING = 8;

  // A share of the energy of z.
  private static final double STEADY = 0.05;

  private final float[] corrected;
  private final float[] row;
  private double onsager;
  private double energy;
  private double energyBefore;

  /** Planes of {@link #height} rows, one for each observed column. */
  private final float[] rows;

  private int height;

  /** The listed columns' rows of Aᴴ, and the columns that they were gathered for. */
  private float[] listedAdjoint = new float[0];

  private int[] gathered = new int[0];

  OnsagerObservations(AccessPoint accessPoint, Multiplier multiplier) {
    super(accessPoint, multiplier);

    this.corrected = new float[residual.length];
    this.row = new float[planes];
    this.rows = new float[planes * CovarianceFactor.pad(seen.length)];
  }

  @Override
  void start(Matrix observation) {
    super.start(observation);
    Arrays.fill(corrected, 0);
    energy = Double.POSITIVE_INFINITY;
    onsager = 0;
  }

  /**
   * Starts from another algorithm's estimate of the cell's X, as if the layers had settled on it.
   */
  void startFrom(Matrix observation, Matrix estimate) {
    start(observation);
    accessPoint.read(estimate, signal);
    residual();
    System.arraycopy(residual, 0, corrected, 0, residual.length);
    double fitted =
        Math.min((double) signal.size() / observed.rows(), NumericLimits.LARGEST_SUPPORT_SHARE);
    onsager = fitted / (1 - fitted);
  }

  @Override
  void observe(ActivityPosterior posterior, Shortlist listed, boolean sweep) {
    residual();
    Residuals.blend(1, residual, onsager, corrected);
    energyBefore = energy;
    energy = Math.max(Residuals.energy(corrected), NumericLimits.ROUNDING_NOISE * observedEnergy);

    float precision =
        (float) ((double) observed.rows() * belief.realDimensions() / observed.parts() / energy);
    count = 0;
    for (int j = 0; j < seen.length; j++) {
      if (sweep || listed.contains(accessPoint.columns()[j])) {
        divisors[count] = belief.operators().pilotEnergies()[j];
        precisions[count] = divisors[count] * precision;
        seen[count++] = j;
      }
    }
    height = sweep || planes < PLANES_FOR_GATHERING ? count : CovarianceFactor.pad(count);
    correlate(sweep);
    for (int i = 0, k = 0; i < signal.size(); i++) {
      k = Arrays.binarySearch(seen, k, count, signal.columns()[i]);
      for (int p = 0; p < planes; p++) {
        rows[p * height + k] += divisors[k] * signal.values()[i * planes + p];
      }
    }
    Floats.rowEnergies(rows, 0, planes, height, energies);
  }

  @Override
  void appendRow(int k, float factor) {
    signal.append(seen[k], factor, rows, k, height);
  }

  @Override
  void stepped(ActivityPosterior posterior, Shortlist listed) {
    onsager = shrink(posterior, listed) / observed.rows();
  }

  @Override
  boolean isSteady(ActivityPosterior posterior) {
    return Math.abs(energy - energyBefore) <= STEADY * energy;
  }

  private void correlate(boolean sweep) {
    if (sweep) {
      multiplier.multiply(belief.operators().adjoint(), corrected, 0, planes, rows, 0);
      return;
    }
    if (planes >= PLANES_FOR_GATHERING && count > 0) {
      gather();
      multiplier.multiply(
          Operand.over(listedAdjoint, height, observed.rows(), observed.parts()),
          corrected,
          0,
          planes,
          rows,
          0);
      return;
    }
    for (int k = 0; k < count; k++) {
      multiplier.adjointRow(belief.operators().forward(), seen[k], corrected, 0, planes, row, 0);
      for (int p = 0; p < planes; p++) {
        rows[p * height + k] = row[p];
      }
    }
  }

  private void gather() {
    if (Arrays.equals(gathered, 0, gathered.length, seen, 0, count)) {
      return;
    }
    gathered = Arrays.copyOf(seen, count);
    int symbols = observed.rows();
    int parts = observed.parts();
    if (listedAdjoint.length < height * symbols * parts) {
      listedAdjoint = new float[2 * height * symbols * parts];
    }
    for (int k = 0; k < count; k++) {
      // The residual has been used, so its room is free.
      belief.pilots().writeColumn(seen[k], residual, 0);
      for (int part = 0; part < parts; part++) {
        for (int i = 0; i < symbols; i++) {
          listedAdjoint[(i * parts + part) * height + k] =
              (1 - 2 * part) * residual[part * symbols + i];
        }
      }
    }
  }
}
