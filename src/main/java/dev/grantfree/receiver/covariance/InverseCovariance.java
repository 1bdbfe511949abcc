package dev.grantfree.receiver.covariance;

import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.linalg.Operand;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.estimation.Residuals;
import java.util.Arrays;

/**
 * Σ⁻¹ at one access point, kept as WᴴW (Potter's square root). Updated directly, it soon stops
 * being positive in floats.
 */
final class InverseCovariance {
  // Vectors are padded with zeros to a multiple of this, so that no loop has a slow end.
  private static final int PADDING = 16;

  private final int symbols;
  private final int padded;
  private final int parts;
  private final Multiplier multiplier;
  private final Matrix root;
  private final Operand rootOperand;
  private final Matrix adjoint;
  private final Operand adjointOperand;
  private final SampleCovariance sample;
  private final float[] whitened;
  private final float[] turned;
  private final float[] filter;
  private double q;
  private long updates;

  InverseCovariance(Uplink point, Multiplier multiplier) {
    this.symbols = point.pilotLength();
    this.padded = (symbols + PADDING - 1) / PADDING * PADDING;
    this.parts = point.pilots().parts();
    this.multiplier = multiplier;
    this.root = Matrix.zeros(padded, symbols, point.complex());
    this.rootOperand = Operand.of(root);
    this.adjoint = Matrix.zeros(padded, padded, point.complex());
    this.adjointOperand = Operand.of(adjoint);
    this.sample = new SampleCovariance(point, padded, multiplier);
    this.whitened = new float[parts * padded];
    this.filter = new float[parts * padded];
    this.turned = new float[parts * padded];
  }

  /** Starts from Σ = σ²I. */
  void start(Matrix observation, double noiseVariance) {
    Arrays.fill(root.data(), 0);
    Arrays.fill(adjoint.data(), 0);
    for (int i = 0; i < symbols; i++) {
      root.set(i, i, 1 / Math.sqrt(noiseVariance), 0);
      adjoint.set(i, i, root.real(i, i), 0);
    }
    sample.load(observation);
  }

  /** Turns to the pilot a, and returns q = aᴴΣ⁻¹a. */
  double turnTo(float[] pilot) {
    multiplier.multiply(rootOperand, pilot, 0, parts, whitened, 0);
    multiplier.multiply(adjointOperand, whitened, 0, parts, filter, 0);
    q = Residuals.energy(whitened);
    return q;
  }

  /** s = aᴴΣ⁻¹ŜΣ⁻¹a. */
  double power() {
    return sample.powerAlong(filter);
  }

  /** Σ gains change · aaᴴ. */
  void add(double change) {
    float factor = (float) ((1 / Math.sqrt(1 + change * q) - 1) / q);
    addOuterProduct(factor, whitened, filter, root);
    addOuterProduct(factor, filter, whitened, adjoint);
  }

  /** The multiply-adds that its multiplier has not counted. */
  long work() {
    return updates * parts * parts * padded * symbols;
  }

  /** Adds factor · lrᴴ, so column c gains Re(r_c)·l + Im(r_c)·(−il). */
  private void addOuterProduct(float factor, float[] left, float[] right, Matrix matrix) {
    int length = parts * padded;
    if (parts == 2) {
      System.arraycopy(left, padded, turned, 0, padded);
      Floats.scale(-1, left, 0, turned, padded, padded);
    }
    for (int c = 0; c < symbols; c++) {
      Floats.addScaled(factor * right[c], left, 0, matrix.data(), c * length, length);
      if (parts == 2) {
        Floats.addScaled(factor * right[padded + c], turned, 0, matrix.data(), c * length, length);
      }
    }
    updates++;
  }
}
