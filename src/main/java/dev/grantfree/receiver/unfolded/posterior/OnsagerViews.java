package dev.grantfree.receiver.unfolded.posterior;

import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.radio.Knowledge;
import dev.grantfree.receiver.estimation.Chances;
import dev.grantfree.receiver.estimation.Residuals;
import dev.grantfree.receiver.kernel.AccessPoint;
import java.util.Arrays;

/**
 * AMP's way: with the Onsager term in the residual z, x + aᴴz/‖a‖² is a column's row plus noise
 * that is as strong as z. That holds where symbols are many against antennas.
 */
final class OnsagerViews extends Views {
  // What rounding to floats leaves of a noiseless observation's energy.
  private static final double ROUNDING_NOISE = 1e-12;

  private final float[] residual;
  private final float[] corrected;
  private final float[] row;
  private double onsager;

  OnsagerViews(AccessPoint point, Knowledge knowledge, Multiplier multiplier) {
    super(point, knowledge, multiplier);
    this.residual = new float[observed.data().length];
    this.corrected = new float[residual.length];
    this.row = new float[planes];
  }

  @Override
  void start(Matrix observation) {
    super.start(observation);
    Arrays.fill(corrected, 0);
    onsager = 0;
  }

  @Override
  void look(Chances chances, boolean[] listed, boolean sweep) {
    residual(residual);
    Residuals.blend(1, residual, onsager, corrected);
    double energy = Math.max(Residuals.energy(corrected), ROUNDING_NOISE * observedEnergy);
    float precision =
        (float) ((double) observed.rows() * kernel.freedom() / observed.parts() / energy);
    count = 0;
    for (int j = 0; j < seen.length; j++) {
      if (sweep || listed[point.columns()[j]]) {
        divisors[count] = kernel.pilotEnergies()[j];
        precisions[count] = divisors[count] * precision;
        seen[count++] = j;
      }
    }
    height = count;
    correlate(sweep);
    for (int i = 0, k = 0; i < signal.size(); i++) {
      k = Arrays.binarySearch(seen, k, count, signal.devices()[i]);
      for (int p = 0; p < planes; p++) {
        rows[p * height + k] += divisors[k] * signal.values()[i * planes + p];
      }
    }
  }

  @Override
  void stepped(Chances chances, boolean[] listed) {
    onsager = shrink(chances, listed) / observed.rows();
  }

  private void correlate(boolean sweep) {
    if (sweep) {
      multiplier.multiply(kernel.adjoint(), corrected, 0, planes, rows, 0);
      return;
    }
    for (int k = 0; k < count; k++) {
      multiplier.adjointRow(kernel.pilots(), seen[k], corrected, 0, planes, row, 0);
      for (int p = 0; p < planes; p++) {
        rows[p * height + k] = row[p];
      }
    }
  }
}
